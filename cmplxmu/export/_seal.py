"""Telling our own exports, which may be replaced, from files that hold someone's work."""

import re
import zlib

from cmplxmu.export._material_table import MADE_BY

_OUR_MARK = re.compile(rb"cmplxmu [0-9]+\.[0-9]+")
_HEADING_LINES = 8
_SEAL = re.compile(rb" \(checksum ([0-9a-f]{8})\)")


def sealed(content: bytes) -> bytes:
    """With its checksum after the first mention of this package, which is in a comment."""
    mark = MADE_BY.encode()
    return content.replace(mark, b"%s (checksum %08x)" % (mark, zlib.crc32(content)), 1)


def is_unchanged(content: bytes) -> bool:
    """Whether this is just as `sealed` gave it."""
    seal = _SEAL.search(content)
    return seal is not None and int(seal[1], 16) == zlib.crc32(content.replace(seal[0], b"", 1))


def is_our_table(content: bytes) -> bool:
    """Whether this is a table or a library of ours. One that FEMM has saved since has our mark too."""
    if _SEAL.search(content) or re.search(rb"(?i)\[Format\]", content):
        return is_unchanged(content)
    if re.search(rb"(?i)<BeginBlock>", content):
        is_one_folder = content.count(b"<BeginFolder>") == 1 and content.endswith(b"<EndFolder>\r\n")
        return is_one_folder and content.startswith(b'<BeginFolder>\r\n<FolderName> = "cmplxmu')
    return _OUR_MARK.search(b"".join(content.splitlines()[:_HEADING_LINES])) is not None
