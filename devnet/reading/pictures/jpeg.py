"""A JPEG without what it says about its owner."""

import re

_END = 0xD9
_COMMENT = 0xFE
_FIRST_APPLICATION = 0xE0
_LAST_APPLICATION = 0xEF
# The application segments that say how to show the pixels: the colour space, its profile and Adobe's transform.
_NEEDED = {0xE0: b"JFIF\0", 0xE2: b"ICC_PROFILE\0", 0xEE: b"Adobe"}
# Among compressed pixels, a 0xFF is followed by a zero or by a restart marker.
_MARKER = re.compile(rb"\xff[^\x00\xd0-\xd7\xff]")


def without_metadata(jpeg: bytes) -> bytes:
    """The compressed picture as it is. EXIF, XMP, comments and whatever follows the picture's end are left out."""
    kept = [jpeg[:2]]
    place = 2
    while marker := _MARKER.search(jpeg, place):
        kept.append(jpeg[place : marker.start()])
        kind = marker[0][1]
        if kind == _END:
            break
        place = marker.end() + int.from_bytes(jpeg[marker.end() : marker.end() + 2])
        is_metadata = kind == _COMMENT or _FIRST_APPLICATION <= kind <= _LAST_APPLICATION
        if not is_metadata or (kind in _NEEDED and jpeg.startswith(_NEEDED[kind], marker.end() + 2)):
            kept.append(jpeg[marker.start() : place])
    else:
        kept.append(jpeg[place:])
    return b"".join([*kept, bytes([0xFF, _END])])
