"""From a path to unpacked bytes, and from bytes to UTF-8 text."""

import bz2
import codecs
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
_SAMPLE = 1 << 16
_ZIP = b"PK\x03\x04"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BESIDE_THE_POINT = re.compile(r"/$|__MACOSX/|(^|/)(\.|readme|licen[cs]e)", re.IGNORECASE)
_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19\x1b-\x1f]")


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


@dataclass(frozen=True)
class Text:
    """UTF-8 with plain line ends, whatever the file used."""

    data: bytes
    encoding: str
    warnings: tuple[str, ...] = ()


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


def decode(data: bytes, encoding: str | None = None) -> Text:
    """Use the given encoding, else the one the bytes mark, else UTF-8, else a guess that is reported."""
    encoding = encoding or _marked_encoding(data)
    warnings: tuple[str, ...] = ()
    if encoding is None:
        _refuse_binary(data)
        encoding = "utf-8"
        if not data.isascii() and not _decodes(data, encoding) and not _is_damaged_utf8(data):
            encoding = _guess_code_page(data)
            warnings = (f"The text is not UTF-8 and was read as {encoding}. Check names with accents.",)
    if encoding != "utf-8" or not data.isascii():
        data = _transcoded(data, encoding)
        _refuse_binary(data)
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    # Old DOS programs end a file with Ctrl-Z.
    data = data.removesuffix(b"\x1a")
    if not re.search(rb"\S", data):
        raise InputError("The file is empty.")
    return Text(data, encoding, warnings)


def _transcoded(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).replace("\ufeff", "").encode()
    except LookupError:
        raise InputError(f"'{encoding}' is not a known text encoding.") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"Line {line:,} is not valid {encoding} text. Correct it, or give the encoding.") from None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of each Latin letter, digit and separator.
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 4 and others.count(0) <= len(others) / 20 and _decodes(data, encoding):
            return encoding
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)", data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None


def _refuse_binary(data: bytes) -> None:
    sample = data[:_SAMPLE]
    if len(_CONTROL_BYTES.findall(sample)) > 2 + len(sample) / 50:
        raise InputError("It is a binary file, not a network in a format that Netstrata reads.")
    if (place := data.find(b"\0")) >= 0:
        line = data.count(b"\n", 0, place) + 1
        raise InputError(f"Line {line:,} holds a zero byte, so the file is binary or damaged.")


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _is_damaged_utf8(data: bytes) -> bool:
    """Other encodings almost never form UTF-8 letters by chance, so a few bad bytes among them are damage."""
    text = data[: 64 * _SAMPLE].decode(errors="replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - bad >= max(2 * bad, 1)


def _guess_code_page(data: bytes) -> str:
    """Western text has lone accented letters among plain ones; other scripts have whole words of them."""
    lines = b"\n".join(line for line in data[: 64 * _SAMPLE].split(b"\n") if not line.isascii())[:_SAMPLE]
    stretches = [len(stretch) for stretch in re.findall(rb"[\x80-\xff]+", lines)] or [1]
    if sum(stretches) < 2 * len(stretches) and _decodes(data, "cp1252"):
        return "cp1252"
    from charset_normalizer import from_bytes

    pages = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "big5"]
    best = from_bytes(lines, cp_isolation=pages).best()
    return best.encoding if best and _decodes(data, best.encoding) else "latin-1"
