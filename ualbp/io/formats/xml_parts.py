"""The elements in the XML parts of a zipped workbook."""

import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

_CHUNK = 1 << 16


def elements(archive: zipfile.ZipFile, part: str, *tags: str) -> Iterator[Element]:
    """Yield the elements with these tags as they end. Each is emptied when the next is asked for.

    Tags have no prefix and no namespace, which is what sets strict OOXML apart from the usual kind.
    """
    parser, builder, ended = expat.ParserCreate(), TreeBuilder(), list[Element]()

    def start(tag: str, attributes: dict[str, str]) -> None:
        builder.start(tag.rpartition(":")[2], attributes)

    def end(tag: str) -> None:
        if (element := builder.end(tag.rpartition(":")[2])).tag in tags:
            ended.append(element)

    def refuse_entity(*_: object) -> None:
        # Entities can swell a small file without limit.
        raise ValueError("it declares XML entities, which no spreadsheet does")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, refuse_entity
    with archive.open(part) as file:
        chunk = b" "
        while chunk:
            chunk = file.read(_CHUNK)
            parser.Parse(chunk, not chunk)
            for element in ended:
                yield element
                element.clear()
            ended.clear()
