"""Finds nodes by name."""

import difflib
from weakref import WeakKeyDictionary

import numpy as np

from netstrata.core.network import Network
from netstrata.core.texts import in_pieces
from netstrata.errors import InputError

_lowered: WeakKeyDictionary[Network, list[np.ndarray]] = WeakKeyDictionary()


def node_named(network: Network, name: str) -> int:
    """The node with this name or, failing that, this label. The error suggests near matches."""
    for column in (network.names, network.labels):
        if len(found := np.flatnonzero(column == name)) == 1:
            return int(found[0])
    raise InputError(_no_such_node(network, name))


def search(network: Network, text: str) -> np.ndarray:
    """Nodes whose label or name holds the text, in any case: whole matches first, then by degree."""
    wanted = text.strip().lower()
    closeness = np.zeros(network.node_count, np.int8)
    for column in _searchable(network):
        closeness = np.maximum(closeness, _closeness(column, wanted))
    found = np.flatnonzero(closeness)
    return found[np.lexsort((-network.graph.degrees()[found], -closeness[found]))]


def _no_such_node(network: Network, name: str) -> str:
    """A message that offers names which contain, or nearly spell, the one asked for."""
    near = search(network, name)[:5].tolist()
    if not near:
        lowered = _searchable(network)[-1]
        alike = np.flatnonzero(np.abs(np.strings.str_len(lowered) - len(name)) <= 3)[:100_000]
        nodes = dict(zip(lowered[alike].tolist(), alike.tolist(), strict=True))
        near = [nodes[match] for match in difflib.get_close_matches(name.lower(), nodes, 5)]
    offers = [
        label if label == own else f"{label} (id {own})"
        for label, own in zip(network.labels[near].tolist(), network.names[near].tolist(), strict=True)
    ]
    return f"There is no node named '{name}'." + (f" Did you mean: {', '.join(offers)}?" if near else "")


def _searchable(network: Network) -> list[np.ndarray]:
    if network not in _lowered:
        columns = [network.names] if network.labels is network.names else [network.names, network.labels]
        _lowered[network] = [_lower(column) for column in columns]
    return _lowered[network]


def _lower(column: np.ndarray) -> np.ndarray:
    return in_pieces(len(column), lambda piece: [text.lower() for text in column[piece].tolist()])


def _closeness(column: np.ndarray, wanted: str) -> np.ndarray:
    """1 for text that holds what is wanted, 2 if it starts so, 3 if it is just that."""

    def score(piece: slice) -> np.ndarray:
        place = np.strings.find(column[piece], wanted)
        return (place >= 0).astype(np.int8) + (place == 0) + (column[piece] == wanted)

    return in_pieces(len(column), score, np.int8)
