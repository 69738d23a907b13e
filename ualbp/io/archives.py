"""Measuring a zipped workbook before a library is allowed to unpack it."""

import re
import zipfile
from typing import IO

from ualbp.io.limits import MOST_CELLS, MOST_ROWS, MOST_UNPACKED_BYTES, check_limit

_CHUNK = 1 << 20
_MOST_PARTS = 10_000
# A cell takes two to six tags. Styles and the like are far costlier to load, tag for tag.
_MOST_TAGS, _MOST_STYLE_TAGS = 6 * MOST_CELLS, 1_000_000
_ODS_TAG = re.compile(rb"<(/?)(?:\w+:)?(table|table-row|(?:covered-)?table-cell)(\s[^<>]*)?/?>")


def check_archive(archive: zipfile.ZipFile, source: str) -> None:
    """Refuse an archive that is beyond the limits, in little time and memory."""
    parts = archive.infolist()
    check_limit(len(parts), _MOST_PARTS, "parts", source)
    # zipfile unpacks no more than the size that a part declares, so this sum can be trusted.
    check_limit(sum(p.file_size for p in parts), MOST_UNPACKED_BYTES, "bytes unpacked", source)
    for part in parts:
        with archive.open(part) as file:
            _count_xml(file, part.filename, source)
    if "content.xml" in archive.namelist():
        with archive.open("content.xml") as file:
            _measure_open_document(file, source)


def _count_xml(file: IO[bytes], name: str, source: str) -> None:
    rows = cells = tags = 0
    while chunk := file.read(_CHUNK):
        if not name.endswith(".xml"):
            continue
        tags += chunk.count(b"<")
        cells += chunk.count(b"<c ") + chunk.count(b"<c>") + chunk.count(b"<c/>")
        rows += sum(b"</v>" in row or b"</t>" in row for row in chunk.split(b"</row>")[:-1])
        check_limit(rows, MOST_ROWS, "rows", source)
        check_limit(cells, MOST_CELLS, "cells", source)
        check_limit(tags, _MOST_STYLE_TAGS if "styles" in name else _MOST_TAGS, "XML tags", source)


def _measure_open_document(file: IO[bytes], source: str) -> None:
    """Check each sheet's filled rectangle: a few bytes can repeat a cell a billion times."""
    row = column = width = 0
    rest = b""
    while chunk := file.read(_CHUNK):
        text = rest + chunk
        cut = text.rfind(b">") + 1
        text, rest = text[:cut], text[cut:]
        for closing, tag, attributes in _ODS_TAG.findall(text):
            repeated = re.search(rb"-repeated\s*=\s*[\"']\D*?0*(\d{1,12})", attributes)
            count = int(repeated[1]) if repeated else 1
            if closing:
                continue
            if tag == b"table":
                row = width = 0
            elif tag == b"table-row":
                row, column = row + count, 0
            else:
                column += count
                if b"value" in attributes or b"formula" in attributes:
                    width = max(width, column)
                    check_limit(row * width, MOST_CELLS, "cells", source)
