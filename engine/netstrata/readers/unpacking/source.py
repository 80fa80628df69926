"""From a path to unpacked bytes."""

import bz2
import gzip
import io
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO, Any

from netstrata.errors import InputError
from netstrata.readers import limits
from netstrata.readers.options import WorkspaceError
from netstrata.runtime.progress import Progress

_CHUNK = 1 << 23
_ZIP = b"PK\x03\x04"
_BESIDE_THE_POINT = re.compile(r"/$|__MACOSX/|(^|/)(\.[^/]|readme|licen[cs]e)", re.IGNORECASE)
# KONECT calls its edges 'out.NAME'.
_EDGES = re.compile(r"^out\.|edge|link", re.IGNORECASE)
_NODES = re.compile(r"node|vertices", re.IGNORECASE)


@dataclass(frozen=True)
class Source:
    """A file's content, and its name without any compression ending."""

    name: str
    data: bytes
    warnings: tuple[str, ...] = ()
    nodes: "Source | None" = None
    """A node table that came in the same archive."""

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @property
    def is_workbook(self) -> bool:
        """Once unpacked, the only archives left are workbooks."""
        return self.data.startswith((_ZIP, b"\xd0\xcf\x11\xe0"))


def load(path: Path, progress: Progress) -> Source:
    try:
        with path.open("rb") as file:
            source = Source(path.name, _drain(file, progress))
    except FileNotFoundError:
        raise InputError("There is no such file.") from None
    except OSError as error:
        cause = "It is a folder, not a file" if path.is_dir() else error.strerror
        raise InputError(f"{cause}.") from None
    try:
        return _unpacked(source, progress)
    except InputError:
        raise
    except (OSError, EOFError, ValueError, zlib.error, zipfile.BadZipFile, tarfile.TarError, RuntimeError) as error:
        raise InputError(f"The compressed data is damaged, cut short or locked ({error}).") from None


def _unpacked(source: Source, progress: Progress) -> Source:
    stream = io.BytesIO(source.data)
    name = re.sub(r"\.(gz|bz2)$", "", source.name, flags=re.IGNORECASE)
    if source.data.startswith(_ZIP):
        with zipfile.ZipFile(stream) as archive:
            return _from_zip(archive, source, progress)
    if source.data.startswith(b"\x1f\x8b"):
        source = Source(name, _drain(gzip.GzipFile(fileobj=stream), progress))
    elif re.match(rb"BZh\d1AY&SY", source.data):
        source = Source(name, _drain(bz2.BZ2File(stream), progress))
    if source.data[257:263] in (b"ustar\0", b"ustar "):
        with tarfile.open(fileobj=io.BytesIO(source.data), mode="r:") as tape:
            names = [member.name for member in tape if member.isfile()]
            return _network_among(names, lambda member: _drain(tape.extractfile(member), progress))
    return source


def _from_zip(archive: zipfile.ZipFile, source: Source, progress: Progress) -> Source:
    if (size := sum(member.file_size for member in archive.infolist())) > limits.most_bytes():
        raise InputError(f"It unpacks to {size / 1e9:,.1f} GB, more than free memory allows.")
    if {"[Content_Types].xml", "content.xml"} & set(archive.namelist()):
        return source
    if "workspace.json" in archive.namelist():
        raise WorkspaceError("It is a Netstrata workspace, not a network or a table.")
    return _network_among(archive.namelist(), lambda member: _drain(archive.open(member), progress))


def _network_among(members: list[str], read: Callable[[str], bytes]) -> Source:
    """An archive's only file, or else the one that is named as its edges, with the one named as its nodes."""
    names = [name for name in members if not _BESIDE_THE_POINT.search(name)]
    if len(names) == 1:
        return Source(names[0], read(names[0]))
    edges = [name for name in names if _EDGES.search(PurePosixPath(name).name)]
    if len(edges) != 1:
        raise InputError(f"The archive should hold one network, not {len(names)} files ({', '.join(names[:5])}).")
    nodes = [name for name in names if _NODES.search(PurePosixPath(name).name) and name not in edges]
    table = Source(nodes[0], read(nodes[0])) if len(nodes) == 1 else None
    return Source(edges[0], read(edges[0]), (f"Read {edges[0]} from the archive.",), table)


def _drain(stream: IO[bytes] | Any, progress: Progress) -> bytes:
    most = limits.most_bytes()
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        progress.check()
        content.write(chunk)
        if content.tell() > most:
            raise InputError(f"It holds more than {most / 1e9:.1f} GB, the most that free memory allows.")
    return content.getvalue()
