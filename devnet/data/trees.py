"""A folder and a zip, seen alike as named files. A zip is read in place, so nothing is ever unpacked to the disk."""

import os
import zipfile
import zlib
from pathlib import Path
from typing import IO, Protocol

from devnet.base.errors import DevnetError, PictureError, cause_of
from devnet.pictures.decoding import is_clutter

MAX_UNPACKED_BYTES = 50 * 10**9
MAX_MEMBER_BYTES = 10**9
_UTF8_FLAG = 0x800


class Tree(Protocol):
    def names(self) -> list[str]: ...

    def stamp(self, name: str) -> object:
        """A value that changes when the file does."""

    def open(self, name: str) -> IO[bytes]: ...


def read_member(tree: Tree, name: str, size: int = -1) -> bytes:
    try:
        with tree.open(name) as stream:
            return stream.read(size)
    except (OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error) as error:
        raise PictureError(f"{name}: {cause_of(error)}") from error


def files_under(root: Path) -> list[Path]:
    """Every file below a folder, in order, without what operating systems leave behind."""

    def refuse(error: OSError) -> None:
        raise DevnetError(f"cannot read {error.filename}: {cause_of(error)}")

    found, ancestors = [], {root: {root.resolve()}}
    for name, folders, files in os.walk(root, followlinks=True, onerror=refuse):
        folder = Path(name)
        above = ancestors.pop(folder)
        # Links are followed, except one that leads back up.
        folders[:] = [each for each in folders if not is_clutter(each) and (folder / each).resolve() not in above]
        ancestors |= {folder / each: above | {(folder / each).resolve()} for each in folders}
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
        except (OSError, zipfile.BadZipFile) as error:
            raise DevnetError(f"cannot read {path}: {cause_of(error)}") from error
        members = [member for member in self._zip.infolist() if not member.is_dir()]
        sizes = [member.file_size for member in members]
        if sum(sizes) > MAX_UNPACKED_BYTES or max(sizes, default=0) > MAX_MEMBER_BYTES:
            raise DevnetError(
                f"{path} unpacks to {sum(sizes) / 1e9:.1f} GB; the limits are {MAX_UNPACKED_BYTES // 10**9} GB in all "
                f"and {MAX_MEMBER_BYTES // 10**9} GB a file"
            )
        named = {_member_name(member): member for member in members}
        self._members = {name: each for name, each in named.items() if not any(map(is_clutter, name.split("/")))}

    def names(self) -> list[str]:
        return sorted(self._members)

    def stamp(self, name: str) -> object:
        return (self._members[name].CRC, self._members[name].file_size) if name in self._members else None

    def open(self, name: str) -> IO[bytes]:
        if name not in self._members:
            raise FileNotFoundError("not in the zip")
        return self._zip.open(self._members[name])


def _member_name(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & _UTF8_FLAG:
        try:  # macOS writes UTF-8 names without saying so.
            name = name.encode("cp437").decode()
        except UnicodeError:
            name = member.filename
    return "/".join(part for part in name.replace("\\", "/").split("/") if part not in ("", "."))
