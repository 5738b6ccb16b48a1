"""A folder, a zip and a tar, seen alike as named files. No member of an archive is ever written under its own name."""

import contextlib
import io
import lzma
import os
import re
import struct
import tarfile
import tempfile
import zipfile
import zlib
from pathlib import Path
from typing import IO, Protocol

from devnet.base.errors import DevnetError, PictureError, cause_of

MAX_UNPACKED_BYTES = 50 * 10**9
MAX_MEMBER_BYTES = 10**9
READ_ERRORS = (
    OSError,
    EOFError,
    RuntimeError,
    ValueError,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    struct.error,
)
_CLUTTER = frozenset({"thumbs.db", "desktop.ini", "__macosx"})
_UTF8_FLAG = 0x800
_UNICODE_PATH = 0x7075


class Tree(Protocol):
    def names(self) -> list[str]: ...

    def stamp(self, name: str) -> object:
        """A value that changes when the file does."""

    def open(self, name: str) -> IO[bytes]: ...


def is_clutter(name: str) -> bool:
    """Whether a file or folder name is one that an operating system leaves behind."""
    return name.startswith(".") or name.lower() in _CLUTTER


def read_member(tree: Tree, name: str, size: int = -1) -> bytes:
    try:
        with tree.open(name) as stream:
            return stream.read(size)
    except READ_ERRORS as error:
        raise PictureError(f"{name}: {cause_of(error)}") from error


def files_under(root: Path) -> list[Path]:
    """Every file below a folder, in order, without what operating systems leave behind."""

    def refuse(error: OSError) -> None:
        raise DevnetError(f"cannot read {error.filename}: {cause_of(error)}")

    found = []
    ancestors = {root: {root.resolve()}}
    for name, folders, files in os.walk(root, followlinks=True, onerror=refuse):
        folder = Path(name)
        above = ancestors.pop(folder)
        # Links are followed, except one that leads back up.
        folders[:] = [inner for inner in folders if not is_clutter(inner) and (folder / inner).resolve() not in above]
        ancestors |= {folder / inner: above | {(folder / inner).resolve()} for inner in folders}
        found += [folder / file for file in files if not is_clutter(file)]
    return sorted(found)


class FolderTree:
    def __init__(self, root: Path) -> None:
        self._root = root

    def names(self) -> list[str]:
        return sorted(file.relative_to(self._root).as_posix() for file in files_under(self._root))

    def stamp(self, name: str) -> object:
        try:
            status = (self._root / name).stat()
        except (OSError, ValueError):
            return None
        return status.st_size, status.st_mtime_ns, status.st_ctime_ns

    def open(self, name: str) -> IO[bytes]:
        return (self._root / name).open("rb")


class ZipTree:
    def __init__(self, path: Path) -> None:
        try:
            self._zip = zipfile.ZipFile(path)
        except READ_ERRORS as error:
            raise DevnetError(f"cannot read {path}: {cause_of(error)}") from error
        members = [member for member in self._zip.infolist() if not member.is_dir()]
        sizes = [member.file_size for member in members]
        _require_within_limits(path, sum(sizes), max(sizes, default=0))
        named = {_member_name(member): member for member in members}
        self._members = {name: members for name, members in named.items() if not any(map(is_clutter, name.split("/")))}

    def names(self) -> list[str]:
        return sorted(self._members)

    def stamp(self, name: str) -> object:
        return (self._members[name].CRC, self._members[name].file_size) if name in self._members else None

    def open(self, name: str) -> IO[bytes]:
        if name not in self._members:
            raise FileNotFoundError("not in the zip")
        return self._zip.open(self._members[name])


class TarTree:
    """A compressed tar can only be read from its start, so its files are copied into one nameless file."""

    def __init__(self, path: Path) -> None:
        self._copy = tempfile.TemporaryFile()  # noqa: SIM115  It lives as long as the tree.
        self._members: dict[str, tuple[int, int, int]] = {}  # Offset, size and checksum.
        try:
            with tarfile.open(path, "r|*", encoding="utf-8") as archive:
                for member in archive:
                    self._add(path, archive, member)
        except (*READ_ERRORS, tarfile.TarError) as error:
            raise DevnetError(f"cannot read {path}: {cause_of(error)}") from error

    def _add(self, path: Path, archive: tarfile.TarFile, member: tarfile.TarInfo) -> None:
        name = _plain_path(member.name)
        if member.isdir() or any(map(is_clutter, name.split("/"))):
            return
        if member.islnk() and _plain_path(member.linkname) in self._members:
            self._members[name] = self._members[_plain_path(member.linkname)]
            return
        _require_within_limits(path, self._copy.tell() + member.size, member.size)
        stream = archive.extractfile(member) if member.isfile() else None
        content = stream.read() if stream else b""  # A link out of the archive reads as empty, and is reported so.
        self._members[name] = self._copy.tell(), len(content), zlib.crc32(content)
        self._copy.write(content)

    def names(self) -> list[str]:
        return sorted(self._members)

    def stamp(self, name: str) -> object:
        return self._members[name][1:] if name in self._members else None

    def open(self, name: str) -> IO[bytes]:
        if name not in self._members:
            raise FileNotFoundError("not in the archive")
        offset, size, _ = self._members[name]
        self._copy.seek(offset)
        return io.BytesIO(self._copy.read(size))


def _require_within_limits(path: Path, total: int, largest: int) -> None:
    if total > MAX_UNPACKED_BYTES or largest > MAX_MEMBER_BYTES:
        raise DevnetError(
            f"{path} unpacks to {total / 1e9:.1f} GB; the limits are {MAX_UNPACKED_BYTES // 10**9} GB in all "
            f"and {MAX_MEMBER_BYTES // 10**9} GB a file"
        )


def _plain_path(name: str) -> str:
    return "/".join(part for part in name.replace("\\", "/").split("/") if part not in ("", "."))


def _member_name(member: zipfile.ZipInfo) -> str:
    extra = member.extra
    while len(extra) >= 4:  # Windows tools keep the true name in Info-ZIP's Unicode Path field.
        kind, size = struct.unpack_from("<HH", extra)
        if kind == _UNICODE_PATH and size > 5:
            return _plain_path(extra[9 : 4 + size].decode(errors="replace"))
        extra = extra[4 + size :]
    if not member.flag_bits & _UTF8_FLAG:
        with contextlib.suppress(UnicodeError):  # macOS writes UTF-8 names without saying so.
            return _plain_path(member.filename.encode("cp437").decode())
    return _plain_path(member.filename)


def natural_order(path: Path) -> list[list[tuple[str, int]]]:
    """`leaf 2` comes before `leaf 10`, in either set of digits."""

    def pieces(name: str) -> list[tuple[str, int]]:
        return [(text.casefold(), int(digits or -1)) for text, digits in re.findall(r"(\D*)(\d*)", name)]

    return list(map(pieces, [*path.parts[:-1], path.stem, path.suffix]))
