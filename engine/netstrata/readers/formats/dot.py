"""Reads Graphviz's DOT language. Subgraphs are flattened, and a named one becomes a column."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise, product

from netstrata.errors import InputError
from netstrata.readers import limits
from netstrata.readers.draft import Draft
from netstrata.readers.formats.records import Records
from netstrata.readers.options import ReadOptions
from netstrata.runtime.progress import Progress

_TOKEN = re.compile(
    r'(?P<skip>\s++|(?://|\#)[^\n]*+|/\*(?:[^*]|\*(?!/))*+(?:\*/)?)|"(?P<quoted>(?:[^"\\]|\\.)*+)"'
    r"|(?P<word>-?[\w.\x80-\U0010ffff]++)|(?P<sign>--|->|.)",
    re.DOTALL,
)
_NAMES = ("quoted", "word")


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    line: int


@dataclass(frozen=True)
class _Scope:
    defaults: dict[str, dict[str, str]] = field(default_factory=lambda: {"node": {}, "edge": {}, "graph": {}})
    depth: int = 0


def read(data: bytes, options: ReadOptions, progress: Progress) -> Draft:
    parser = _Parser(_tokens(data.decode(), progress))
    parser.takes("strict")
    if not (directed := parser.takes("digraph")) and not parser.takes("graph"):
        raise parser.unexpected("'graph' or 'digraph'")
    if parser.next.kind in _NAMES:
        parser.name()
    parser.block(_Scope())
    if parser.next.kind != "end":
        parser.records.warnings.append(f"Only the first graph was read; the rest starts on line {parser.next.line:,}.")
    return parser.records.draft(options, directed)


def _tokens(text: str, progress: Progress) -> Iterator[_Token]:
    place, line, signs = 0, 1, re.compile("[<>]")
    while match := _TOKEN.match(text, place):
        kind, start, place = match.lastgroup or "", place, match.end()
        if match[0] == '"':
            raise InputError(f"Line {line:,}: a quotation mark is never closed.")
        if match[0] == "<":
            depth = 1
            while depth and (sign := signs.search(text, place)):
                depth, place = depth + (1 if sign[0] == "<" else -1), sign.end()
            if depth:
                raise InputError(f"Line {line:,}: a < is never closed.")
            yield _Token("quoted", text[start + 1 : place - 1], line)
        elif kind != "skip":
            yield _Token(kind, match[kind].replace("\\\n", "").replace('\\"', '"'), line)
        if breaks := text.count("\n", start, place):
            line += breaks
            progress.step(place / len(text))
    while True:
        yield _Token("end", "the end", line)


class _Parser:
    def __init__(self, tokens: Iterator[_Token]) -> None:
        self.records, self._tokens, self._known = Records(), tokens, set[str]()
        self.next = next(tokens)

    def unexpected(self, wanted: str) -> InputError:
        return InputError(
            f"Line {self.next.line:,}: the DOT language needs {wanted} here, not '{self.next.text[:40]}'."
        )

    def takes(self, *texts: str) -> bool:
        if found := self.next.kind in ("word", "sign") and self.next.text.lower() in texts:
            self.next = next(self._tokens)
        return found

    def name(self) -> str:
        parts: list[str] = []
        while not parts or self.takes("+"):
            if self.next.kind not in _NAMES:
                raise self.unexpected("a name")
            parts.append(self.next.text)
            self.next = next(self._tokens)
        return "".join(parts)

    def block(self, outer: _Scope, title: str = "") -> list[str]:
        """Returns the nodes in it."""
        if not self.takes("{"):
            raise self.unexpected("{")
        if outer.depth >= limits.DEEPEST_NESTING:
            raise InputError(f"Line {self.next.line:,}: braces nest more than {limits.DEEPEST_NESTING} deep.")
        scope = replace(
            outer, defaults={kind: dict(values) for kind, values in outer.defaults.items()}, depth=outer.depth + 1
        )
        scope.defaults["node"] |= {"subgraph": title} if title else {}
        nodes: list[str] = []
        while not self.takes("}"):
            kind = self.next.text.lower()
            if self.takes("node", "edge", "graph"):
                scope.defaults[kind] |= self._attributes()
            elif not self.takes(";", ","):
                nodes += self._statement(scope)
        return list(dict.fromkeys(nodes))

    def _statement(self, scope: _Scope) -> list[str]:
        line, groups = self.next.line, [self._end(scope)]
        while self.takes("--", "->"):
            groups.append(self._end(scope))
        fields = self._attributes()
        for node in groups[0] if len(groups) == 1 else ():
            row = self.records.describe(node, fields, line)
            self.records.node_drawing.put(
                row, dict(zip("xy", fields["pos"].rstrip("!").split(","), strict=False)) if "pos" in fields else {}
            )
        for sources, targets in pairwise(groups):
            if len(sources) * len(targets) > 1:
                limits.check_size(0, 10 * len(sources) * len(targets))
            for source, target in product(sources, targets):
                self.records.add_edge(source, target, scope.defaults["edge"] | fields, line)
        return [node for group in groups for node in group]

    def _end(self, scope: _Scope) -> list[str]:
        if self.takes("subgraph") or (self.next.kind, self.next.text) == ("sign", "{"):
            return self.block(scope, self.name() if self.next.kind in _NAMES else "")
        line, name = self.next.line, self.name()
        if self.takes("="):
            self.name()
            return []
        while self.takes(":"):
            self.name()
        if name not in self._known:
            self._known.add(name)
            self.records.describe(name, scope.defaults["node"], line)
        return [name]

    def _attributes(self) -> dict[str, str]:
        fields = {}
        while self.takes("["):
            while not self.takes("]"):
                key = self.name()
                fields[key] = self.name() if self.takes("=") else "true"
                self.takes(",", ";")
        # '\\N' stands for the node's own name.
        return {key: value for key, value in fields.items() if value != "\\N"}
