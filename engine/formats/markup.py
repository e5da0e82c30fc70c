"""XML and JSON, with the limits and the messages that all readers of nested text share."""

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from engine.errors import GridError
from engine.formats import limits
from engine.formats.quoting import quoted

Attributes = dict[str, str]


def damaged(language: str, cause: str, line: int, column: int = 0) -> GridError:
    place = f"line {line}" + f", column {column}" * bool(column)
    return GridError(f"{place}: the {language} is damaged or cut short ({cause})")


class XmlParser:
    """Calls `start` and `end` for each element. It loads no entity, and every error names its line."""

    def __init__(
        self,
        start: Callable[[str, Attributes], object],
        end: Callable[[str], object],
        text: Callable[[str], object] | None = None,
        first_line: int = 1,
    ) -> None:
        self._first_line = first_line
        self.expat = parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.EntityDeclHandler = text, _refuse_entity

    @property
    def line(self) -> int:
        return self._first_line + self.expat.CurrentLineNumber - 1

    def parse(self, pieces: Iterable[str | bytes]) -> None:
        """Bytes are in the encoding that they declare."""
        for piece in pieces:
            self._feed(piece if isinstance(piece, bytes) else piece.encode(errors="replace").decode(), False)
        self._feed(b"", True)

    def _feed(self, piece: str | bytes, is_last: bool) -> None:
        try:
            self.expat.Parse(piece, is_last)
        except expat.ExpatError as error:
            raise damaged("XML", expat.ErrorString(error.code), self.line, error.offset + 1) from error
        except GridError as error:
            error.prefix(f"line {self.line}: ")
            raise


def xml_tree(
    pieces: Iterable[str | bytes],
    first_line: int = 1,
    kept: Callable[[str, Attributes], tuple[str, Attributes]] = lambda name, given: (name, given),
) -> Element:
    """The root element. `kept` may change each element's name and attributes, or refuse them."""
    builder, open_tags = TreeBuilder(), list[str]()

    def start(name: str, attributes: Attributes) -> None:
        open_tags.append(builder.start(*kept(name, attributes)).tag)
        limits.check_nesting(len(open_tags))

    parser = XmlParser(start, lambda _: builder.end(open_tags.pop()), builder.data, first_line)
    parser.expat.specified_attributes, parser.expat.AttlistDeclHandler = True, _refuse_default
    parser.parse(pieces)
    return builder.close()


def _refuse_entity(name: str, *_: object) -> None:
    raise GridError(f"the file declares the XML entity {quoted(name)}; entities are not read")


def _refuse_default(_element: str, name: str, *_: object) -> None:
    """Each element would get its own copy of a default value, so a small file could fill the memory."""
    if not name.startswith("xmlns"):
        raise GridError(f"the file declares the XML attribute {quoted(name)}; such declarations are not read")


@contextmanager
def parsing_json(first_line: int) -> Iterator[None]:
    """Turn the failures of Python's JSON parser into GridErrors. Its text starts on this line."""
    try:
        yield
    except GridError:
        raise
    except json.JSONDecodeError as error:
        column = error.colno * (error.lineno > 1)  # the first line may be the rest of a longer one
        raise damaged("JSON", error.msg, first_line + error.lineno - 1, column) from error
    except RecursionError as error:
        raise GridError(f"line {first_line}: {limits.TOO_DEEP}") from error
    except ValueError as error:
        raise GridError("the JSON holds a number with thousands of digits") from error
