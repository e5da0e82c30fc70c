"""Text with no header: find the rows of the grid among the other lines, and see how they are laid out."""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import chain, groupby, islice, pairwise

from engine.errors import GridError
from engine.formats.containers import brackets, cells, flat, sheet
from engine.formats.containers.span import span_of_rows
from engine.formats.header import PADDING, written
from engine.formats.limits import MAX_TITLE_LINES, check_filled_size
from engine.formats.meanings import boxes, streets, underscores, wall_sums
from engine.formats.quoting import quoted
from engine.formats.reading import Reading
from engine.formats.symbols import number_of
from engine.formats.table import Table
from engine.formats.text import Line, Lines, Spot, remade
from engine.formats.titles import title_of
from engine.grid import Grid
from engine.notes import Advice, Setting

_CORNERS = boxes.POSTS + ".'*╭╮╰╯"
_EDGE = re.compile(f"[{_CORNERS}][{boxes.DASHES} ]++[{_CORNERS}]|[{boxes.DASHES}]++")
_R_COLUMNS, _R_ROW = re.compile(r"(\s*+\[,[0-9]++\])++"), re.compile(r"\s*+\[([0-9]++),\]")
_HEXADECIMAL = re.compile(r"\s*+[0-9a-fA-F]++|[ \t,;]*+[0-9a-fA-F](?:[ \t,;]++[0-9a-fA-F])++[ \t,;]*+")
_CELL = re.compile(r"\s*+([0-9]{1,9}), ?([0-9]{1,9})")
_MOST_DIGITS_BESIDE = 3  # on a line next to the rows, such as a size or a cell
_MARKDOWN_RULE = re.compile(r"[ :|-]*+")


def read(lines: Lines, reading: Reading) -> Grid | Table:
    lines = _without_r_labels(lines)
    if listed := brackets.find(lines, reading.monitor):
        return read_bracketed(listed, reading)
    if not reading.options.columns and (plan := streets.read(lines, reading)):
        return plan
    sums = _hexadecimal_walls(lines, reading)
    first, end = sums[:2] if sums else span_of_rows(lines, reading.options)
    if not (rows := written(lines[first:end])):
        raise GridError(f"line {lines[first].number}: there is no grid: every field is empty")
    content: Grid | Table
    if sums:
        content = sums[2]
    else:
        rows = _unwrapped(rows, reading)
        content = _maze_of_lines(rows, reading) or cells.split_cells(_with_blank_rows(rows, reading), reading)
    if isinstance(content, Table):
        reading.is_flat = 1 in content.codes.shape or ("" in content.counts and content.is_numbers)
        if reading.options.columns:
            content = flat.folded(content, reading)
        end += _take_ends(content, lines[end : end + 2], reading)
    _note_other_text(lines[:first], lines[end:], len(lines[first].text), reading)
    shape = (content.codes if isinstance(content, Table) else content.bits).shape
    flat.doubt_stated_size(lines[:first], shape, reading, lines[end:])
    return content


def _hexadecimal_walls(lines: Lines, reading: Reading) -> tuple[int, int, Table] | None:
    """The slice of the lines and their table, if they are sums of walls. Such rows would pass for words."""

    def digits(line: Line) -> int:
        return sum(map(str.isalnum, line.text[:1000])) if _HEXADECIMAL.fullmatch(line.text) else 0

    if not any(re.search("[a-fA-F]", line.text) and digits(line) for line in lines[: 2 * MAX_TITLE_LINES]):
        return None
    if reading.options.named_characters or reading.options.coding:
        return None
    most, first, end, start = -1, 0, 0, 0  # of the block of equal rows that has the most digits
    for width, block in groupby(lines, digits):
        height = sum(1 for _ in block)
        if width * height > most:
            most, first, end = width * height, start, start + height
        start += height
    if any(digits(line) > _MOST_DIGITS_BESIDE for line in (*lines[:first][-1:], *lines[end:][:1])):
        return None  # the rows differ in length
    rows = _dedented(lines[first:end])
    is_packed = all(row.text.isalnum() for row in rows)
    table = cells.packed(rows, 1, reading) if is_packed else cells.split_cells(rows, reading)
    return (first, end, table) if reading.options.wall_bits or wall_sums.fitting_orders(table) else None


def _take_ends(table: Table, below: Lines, reading: Reading) -> int:
    """Two lines of x,y under sums of walls are the ends. Returns how many lines were taken."""
    height, width = table.codes.shape
    found = (_CELL.fullmatch(line.text) for line in below)
    ends = [(int(cell[1]), int(cell[2])) for cell in found if cell]
    if len(ends) != 2 or not all(x < width and y < height for x, y in ends):
        return 0
    if not (reading.options.wall_bits or wall_sums.fitting_orders(table)):
        return 0
    table.ends = ends[0], ends[1]
    reading.note(f"Lines {below[0].number} and {below[1].number} were read as the source and the target.")
    return 2


def _without_r_labels(lines: Lines) -> Lines:
    """R prints a matrix with [,1] above each column and [1,] before each row, a few columns at a time."""
    if not any(_R_COLUMNS.fullmatch(line.text) for line in lines[:MAX_TITLE_LINES]):
        return lines
    rows: dict[str, list[Line]] = {}
    for line in lines:
        if label := _R_ROW.match(line.text):
            rows.setdefault(label[1], []).append(Line(line.number, line.text[label.end() :], label.end()))
    return [row for row in map(_joined, rows.values()) if row.text] or lines


def _joined(parts: Lines) -> Line:
    """The words of several lines as one line."""

    @cache
    def spots() -> list[Spot]:
        words = ((part, word) for part in parts for word in re.finditer(r"\S+", part.text))
        return [part.spot(index) for part, word in words for index in range(word.start(), word.end() + 1)]

    text = " ".join(word for part in parts for word in part.text.split())
    return Line(parts[0].number, text, source=lambda column: spots()[min(column, len(text))])


def read_bracketed(listed: brackets.BracketedRows, reading: Reading) -> Grid | Table:
    _note_other_text(listed.above, listed.below, 0, reading)
    if listed.other:
        reading.doubt(
            f"Of several lists of rows the largest was read, and not the one on line {listed.other}."
        )
    if stray := listed.stray:
        reading.doubt(
            f"Line {stray.number} has {quoted(stray.text.strip())} among the rows. It is no known kind of "
            "comment, so it hides no row."
        )
    lengths = {len(fields) for _, fields in listed.rows}
    are_strings = lengths == {1} and any(len(fields[0]) > 1 for _, fields in listed.rows)
    if are_strings and listed.is_flat and all(number_of(fields[0]) is not None for _, fields in listed.rows):
        # One number a line, unless they are all as long as rows of packed digits would be.
        are_strings = not reading.options.columns and len({len(fields[0]) for _, fields in listed.rows}) == 1
    if not are_strings:
        table = cells.of_fields((fields for _, fields in listed.rows), len(listed.rows), reading)
        table.place = lambda x, y: f"line {listed.rows[y][0]}, field {x + 1}"
        table.spot = cells.spot_among(listed.spots, ", ")
    else:  # each row is one string
        rows = [
            Line(number, fields[0] or " ", source=partial(listed.letter_spot, y))
            for y, (number, fields) in enumerate(listed.rows)
        ]
        if content := _maze_of_lines(rows, reading):
            return content
        table, lengths = cells.split_cells(rows, reading), {len(row.text) for row in rows}
    table.blanks_are_cells = len(lengths) == 1
    if (listed.is_flat and not are_strings) or (reading.options.columns and 1 in table.codes.shape):
        table = flat.folded(table, reading, listed.beside)
    flat.doubt_stated_size(listed.beside, table.codes.shape, reading)
    return table


def _note_other_text(above: Lines, below: Lines, width: int, reading: Reading) -> None:
    """Tell of the lines that were left out, if they have words or are as long as a row."""
    reading.title = reading.title or title_of([line for line in above if line.text[-1] not in "[{(=:"])
    for place, left_out in (("above", above), ("below", below)):
        if telling := [line for line in left_out if re.search(r"\w", line.text) or len(line.text) == width]:
            number, text = telling[0].number, quoted(telling[0].text.strip(PADDING))
            reading.note(f"Text {place} the grid, from line {number}, was not read as cells: {text}.")


def _maze_of_lines(rows: Lines, reading: Reading) -> Grid | Table | None:
    """The maze, if its walls or its frame are drawn as lines. None if an option names those characters."""
    named = reading.options.named_characters
    characters = set() if re.search(r"-\d|[a-z]{4}", named) and not reading.options.legend else set(named)
    if characters & {*boxes.DASHES, *boxes.BARS}:
        return None
    if _is_framed(rows):
        return _inside_frame(rows, reading)
    if characters & {*"oO"}:
        return None
    for name, layout in (("underscore maze", underscores), ("box maze", boxes)):
        if layout.recognises(rows):
            reading.format_name = name
            grid: Grid = layout.read(rows, reading)
            return grid
    return None


def _with_blank_rows(rows: Lines, reading: Reading) -> Lines:
    """The rows, with the blank lines among them if an option asks for those, and otherwise with a note.

    A blank line may be a corridor whose spaces an editor has trimmed, but more often it means nothing.
    """
    height = rows[-1].number - rows[0].number + 1
    if height == len(rows):
        return rows
    reading.has_blank_lines = True
    if _names_blanks(reading):
        check_filled_size(max(len(row.text) for row in rows), height, sum(len(row.text) for row in rows))
        return remade(rows, _with_gaps_filled)
    first = next(row.number + 1 for row, after in pairwise(rows) if after.number > row.number + 1)
    reading.doubt(
        f"Blank lines between the rows were skipped, from line {first}",
        Advice(Setting("floor", " "), " keeps them as rows"),
    )
    return rows


def _with_gaps_filled(rows: Lines) -> Iterator[Line]:
    yield (first := rows[0])
    for before, row in pairwise(rows):
        yield from (Line(number, "", first.indent) for number in range(before.number + 1, row.number))
        yield row


def _names_blanks(reading: Reading) -> bool:
    floor = reading.options.floor or ""
    return (" " in floor and ", " not in floor) or reading.options.blank_rows


def _is_framed(rows: Lines) -> bool:
    """Whether lines are drawn only round the outside, with more than one symbol inside them."""
    inner, gaps = (rows[1:-1], 2) if _has_edges(rows) else (rows, 0)
    sides = (sign for row in inner for sign in (row.text[0], row.text[-1]))
    open_sides = list(islice((sign for sign in sides if sign not in boxes.BARS), gaps + 1))
    if len(open_sides) > gaps or 2 * len(inner) - len(open_sides) < 2:
        return False
    insides = "".join(row.text[1:-1] for row in inner[:200])
    if re.search(f"[{boxes.DASHES}{boxes.BARS}_]", insides) or any(
        row.text[0] in boxes.POSTS for row in inner
    ):
        return False
    return len(insides.replace(" ", "")) > 1


def _has_edges(rows: Lines) -> bool:
    return len(rows) > 2 and all(_EDGE.fullmatch(row.text) for row in (rows[0], rows[-1]))


def _inside_frame(rows: Lines, reading: Reading) -> Table:
    width = max(len(row.text) for row in rows) - 2
    inner = _each(
        rows[1:-1] if _has_edges(rows) else rows,
        lambda row: row._replace(text=row.text[1:].rstrip(boxes.BARS).ljust(width), indent=row.indent + 1),
    )
    reading.note("The frame round the maze was not read as cells.")
    is_padded = all(row.text[0] == row.text[-1] == " " and row.text.strip() for row in inner)
    if is_padded and any(re.search("[.0]", row.text) for row in inner):
        return cells.split_cells(
            _dedented(_each(inner, lambda row: row._replace(text=row.text.rstrip()))), reading
        )
    table = cells.packed(inner, 1, reading)
    table.blanks_are_cells = True
    return table


def _unwrapped(rows: Lines, reading: Reading) -> Lines:
    """The rows without what surrounds them: indentation, or a spreadsheet's one column."""
    rows = _dedented(rows, evenly=underscores.recognises(rows) or _names_blanks(reading))
    if len(rows) > 2 and "-|" in rows[1].text.replace(" ", "") and _MARKDOWN_RULE.fullmatch(rows[1].text):
        head = rows[0]
        moved = head._replace(number=rows[1].number, source=lambda at: head.spot(at - head.indent))
        rows = remade(rows[2:], lambda rest: chain([moved], rest))
    delimiter = sheet.find_delimiter(rows)
    if delimiter and (sheet.is_one_column(rows, delimiter) or boxes.recognises(rows, PADDING)):
        return _dedented(sheet.as_drawn(rows, delimiter) or rows)
    return rows


def _dedented(rows: Lines, evenly: bool = False) -> Lines:
    """The rows without their common indentation, or without all of it if that makes them equally long."""
    shapes = {(len(row.text), len(row.text.lstrip())) for row in rows}
    indents, lengths = {whole - bare for whole, bare in shapes}, {bare for _, bare in shapes}
    is_ragged = evenly or len(lengths) > 1 or len(rows) < 3 or min(lengths) < 3
    is_even = len(indents) == 1 or is_ragged or any("\t" in row.text.lstrip() for row in rows)
    least = min(indents)

    def dedented(row: Line) -> Line:
        cut = least if is_even else len(row.text) - len(row.text.lstrip())
        return Line(row.number, row.text[cut:], row.indent + cut, row.source)

    return rows if is_even and not least else _each(rows, dedented)


def _each(rows: Lines, change: Callable[[Line], Line]) -> Lines:
    return remade(rows, partial(map, change))
