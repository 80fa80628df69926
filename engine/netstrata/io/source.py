"""From a path to unpacked bytes."""

import bz2
import gzip
import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO, Any

from netstrata.errors import InputError
from netstrata.io import limits
from netstrata.progress import Progress

_CHUNK = 1 << 23
_ZIP = b"PK\x03\x04"
_BESIDE_THE_POINT = re.compile(r"/$|__MACOSX/|(^|/)(\.|readme|licen[cs]e)", re.IGNORECASE)


@dataclass(frozen=True)
class Source:
    """A file's content, and its name without any compression ending."""

    name: str
    data: bytes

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
    except (OSError, EOFError, ValueError, zlib.error, zipfile.BadZipFile, RuntimeError, NotImplementedError) as error:
        raise InputError(f"The compressed data is damaged, cut short or locked ({error}).") from None


def _unpacked(source: Source, progress: Progress) -> Source:
    stream = io.BytesIO(source.data)
    name = re.sub(r"\.(gz|bz2)$", "", source.name, flags=re.IGNORECASE)
    if source.data.startswith(b"\x1f\x8b"):
        return Source(name, _drain(gzip.GzipFile(fileobj=stream), progress))
    if re.match(rb"BZh\d1AY&SY", source.data):
        return Source(name, _drain(bz2.BZ2File(stream), progress))
    if source.data.startswith(_ZIP):
        with zipfile.ZipFile(stream) as archive:
            return _only_member(archive, source, progress)
    return source


def _only_member(archive: zipfile.ZipFile, source: Source, progress: Progress) -> Source:
    if (size := sum(member.file_size for member in archive.infolist())) > limits.most_bytes():
        raise InputError(f"It unpacks to {size / 1e9:,.1f} GB, more than free memory allows.")
    if {"[Content_Types].xml", "content.xml"} & set(archive.namelist()):
        return source
    if "workspace.json" in archive.namelist():
        raise InputError("It is a Netstrata workspace, which only the window opens.")
    names = [name for name in archive.namelist() if not _BESIDE_THE_POINT.search(name)]
    if len(names) != 1:
        raise InputError(f"The archive should hold one network, not {len(names)} files ({', '.join(names[:5])}).")
    with archive.open(names[0]) as member:
        return Source(names[0], _drain(member, progress))


def _drain(stream: IO[bytes] | Any, progress: Progress) -> bytes:
    most = limits.most_bytes()
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        progress.check()
        content.write(chunk)
        if content.tell() > most:
            raise InputError(f"It holds more than {most / 1e9:.1f} GB, the most that free memory allows.")
    return content.getvalue()
