"""Let a desktop load TFLite's x86-64 library for Android. Only the names that it links change, and not its code."""

import struct
import sys
from pathlib import Path

DYNAMIC_SEGMENT, NEEDED, IGNORED = 2, 1, 21
# Functions that `bionic.c` replaces, each with a name of the same length.
RENAMED = {
    "sysconf": "syscnfa", "vfprintf": "vfprntfa", "fprintf": "fprntfa", "fputc": "fptca", "memalign": "memlgn_a",
    "posix_memalign": "posix_memlgn_a",
}  # fmt: skip
SYMBOL_VERSIONS = (0x6FFFFFF0, 0x6FFFFFFC, 0x6FFFFFFD, 0x6FFFFFFE, 0x6FFFFFFF)


def relink(path: Path) -> None:
    content = bytearray(path.read_bytes())
    for name, own in RENAMED.items():
        content = content.replace(f"\0{name}\0".encode(), f"\0{own}\0".encode(), 1)
    (table,), (size, count) = struct.unpack_from("<Q", content, 32), struct.unpack_from("<HH", content, 54)
    segments = (struct.unpack_from("<IIQQQQ", content, table + n * size) for n in range(count))
    start, length = next((each[2], each[5]) for each in segments if each[0] == DYNAMIC_SEGMENT)
    tags = {at: struct.unpack_from("<Q", content, at)[0] for at in range(start, start + length, 16)}
    # It needs libm, libdl, liblog and libc. `bionic.c` is built as liblog, and brings in the desktop's own three.
    others = [at for n, at in enumerate(at for at, tag in tags.items() if tag == NEEDED) if n != 2]
    for at in [*others, *(at for at, tag in tags.items() if tag in SYMBOL_VERSIONS)]:
        struct.pack_into("<Q", content, at, IGNORED)
    path.write_bytes(content)


if __name__ == "__main__":
    relink(Path(sys.argv[1]))
