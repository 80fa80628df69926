"""Values as XML text."""

from dataclasses import replace
from xml.sax.saxutils import escape, quoteattr

from netstrata.core.columns import Column, Kind
from netstrata.core.escapes import spelled

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


def quoted(text: str) -> str:
    return quoteattr(spelled(text))


def content(text: str) -> str:
    return escape(spelled(text))


def typed_texts(column: Column) -> list[str]:
    """Numbers and booleans in XML's own spelling, which need no escaping; anything else as the file had it."""
    if column.kind is Kind.NUMBER:
        return [text.replace("inf", "Infinity") for text in replace(column, spelling=None).texts()]
    return (replace(column, spelling=None) if column.kind is Kind.BOOLEAN else column).texts()
