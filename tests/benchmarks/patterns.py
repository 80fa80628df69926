"""Looks for a regular expression whose time grows faster than its input."""

import contextlib
import re
import sys
import tempfile
from itertools import product
from pathlib import Path
from unittest.mock import patch

import netstrata
from tests.benchmarks.harness import benchmark, timed

# What a pattern must pass before it reaches its loops, and what is then repeated.
STARTS = ("", "<", "graph", "dl n", "n", "diagonal", "nodedef>a\n", "*vertices", "1 1", "-", "labels", "#")
UNITS = (*" \n\t0a,;.'\"{<&%-", "a ", "0 ", "a,", ",'", "a b c\n", "1 2 3\n", "#\n", "edge", "graph\n", "0,0")
FILES = (
    "a,b\nb,c\n",
    "1 2 0,5\n2 3 1\n",
    "nodedef>name\n'a'\nedgedef>node1,node2\na,b\n",
    "dl n=2\nlabels:\na,b\ndata:\n0 1\n1 0\n",
    "*Vertices 2\n*Edges\n1: 1 2 3\n",
    'graph [ node [ id 1 label "&amp;" ] ]',
    "<graphml><graph><node id='_x0001_'/></graph></graphml>",
)


def used_patterns():
    """Those that the package holds, and those that it compiles while it reads a file of each kind."""
    found, compile_pattern = set(), re._compile

    def noting(pattern, flags):
        compiled, caller = compile_pattern(pattern, flags), sys._getframe(2)
        if caller.f_globals["__name__"].startswith("netstrata"):
            found.add((compiled, sys._getframe(1).f_code.co_name))
        return compiled

    with tempfile.TemporaryDirectory() as folder, patch("re._compile", noting):
        for content in FILES:
            (Path(folder) / "file").write_text(content)
            with contextlib.suppress(netstrata.InputError):
                netstrata.read(Path(folder) / "file")
    found = {(pattern, use) for pattern, use in found if use != "compile"}
    for module in [module for name, module in sys.modules.items() if name.startswith("netstrata")]:
        for name, value in vars(module).items():
            if isinstance(value, re.Pattern):
                uses = re.findall(rf"\b{name}\.(\w+)\(", Path(module.__file__).read_text())
                found |= {(value, use) for use in uses or ["fullmatch"]}
    return found


def seconds(pattern, use, text):
    apply = getattr(pattern, use if use in ("match", "fullmatch", "search") else "findall")
    text = text.encode() if isinstance(pattern.pattern, bytes) else text
    return timed(lambda: apply(text))[0]


@benchmark
def patterns():
    """The slowest input for each of the readers' patterns, and its time at ten times the length."""
    rows = []
    for pattern, use in used_patterns():
        short, start, unit = max(
            (seconds(pattern, use, start + unit * (2000 // len(unit)) + "!"), start, unit)
            for start, unit in product(STARTS, UNITS)
        )
        rows.append((seconds(pattern, use, start + unit * (20_000 // len(unit)) + "!"), short, str(pattern.pattern)))
    for long, short, source in sorted(rows, reverse=True)[:5]:
        yield {f"Slowest of {len(rows)}": source[:50], "ms for 20,000 letters": 1000 * long, "Growth": long / short}
