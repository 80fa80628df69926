"""The public functions."""

import os
from pathlib import Path
from typing import Any

from netstrata.methods import DEFAULT_METHOD, method_named
from netstrata.network import Network
from netstrata.progress import Progress
from netstrata.result import Result


def read(path: str | os.PathLike[str], **options: Any) -> Network:
    """Read a network file, telling its format by content.

    The options, listed in docs/formats.md, correct what would be detected: `weight="none"`, for example.
    Raises `InputError`, with the cause and the place, for a file that cannot be read.
    """
    from netstrata.io.options import ReadOptions
    from netstrata.io.reading import read_network

    return read_network(Path(path), ReadOptions(**options), Progress())


def cluster(network: Any, method: str = DEFAULT_METHOD, seed: int = 0, **settings: Any) -> Result:
    """Find the communities of a `Network`, a NetworkX or igraph graph, or a SciPy sparse matrix.

    `settings` are those of the method, as docs/methods.md lists them. The same network, settings and
    seed always give the same result.

    >>> import networkx
    >>> result = cluster(networkx.ring_of_cliques(4, 6), method="mhksc", seed=0)
    >>> [len(members) for members in result.communities()]
    [6, 6, 6, 6]
    """
    from netstrata.io.adapters import as_network

    return method_named(method).run(as_network(network), settings, seed, Progress())
