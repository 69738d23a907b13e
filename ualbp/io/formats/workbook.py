"""Measuring a zipped workbook before a library is allowed to unpack it."""

import zipfile
from typing import IO

from ualbp.io.limits import MOST_CELLS, MOST_UNPACKED_BYTES, check_limit, check_workbook_rows

_CHUNK = 1 << 20
_MOST_PARTS = 10_000
# A cell takes two to six tags. Styles and the like are far costlier to load, tag for tag.
_MOST_TAGS, _MOST_STYLE_TAGS = 6 * MOST_CELLS, 1_000_000


def check_archive(archive: zipfile.ZipFile, source: str) -> None:
    """Refuse an archive that is beyond the limits, in little time and memory."""
    parts = archive.infolist()
    check_limit(len(parts), _MOST_PARTS, "parts", source)
    # zipfile unpacks no more than the size that a part declares, so this sum can be trusted.
    check_limit(sum(p.file_size for p in parts), MOST_UNPACKED_BYTES, "bytes unpacked", source)
    for part in parts:
        if part.filename.endswith(".xml"):
            with archive.open(part) as file:
                _count_xml(file, part.filename, source)


def _count_xml(file: IO[bytes], name: str, source: str) -> None:
    rows = cells = tags = 0
    unfinished = b""
    while chunk := file.read(_CHUNK):
        tags += chunk.count(b"<")
        cells += chunk.count(b"<c ") + chunk.count(b"<c>") + chunk.count(b"<c/>")
        *finished, unfinished = (unfinished[-_CHUNK:] + chunk).split(b"</row>")
        rows += sum(b"</v>" in row or b"</t>" in row for row in finished)
        check_workbook_rows(rows, source)
        check_limit(cells, MOST_CELLS, "cells", source)
        check_limit(tags, _MOST_STYLE_TAGS if "styles" in name else _MOST_TAGS, "XML tags", source)
