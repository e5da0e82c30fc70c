"""A list of rows as a program prints it or a programmer types it, read by its brackets and not its lines."""

import re
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate, chain, pairwise, takewhile
from typing import NamedTuple, NoReturn

from engine.errors import GridError
from engine.formats.containers.span import looks_like_a_row
from engine.formats.limits import MAX_NESTING, MAX_TITLE_LINES, TOO_DEEP, check_size
from engine.formats.text import Line, Lines, Spot
from engine.runtime.monitor import Monitor

# A list opens a line, or follows a name: `grid = `, `"rows": `, `array(`, `new int[][] `, `vec!`.
_OPENING = re.compile(r"\s*+(.{0,200}?[=:]\s*+)?[-\w.!<>&\[\] ]{0,60}?[\[{(]")
_STRING = r""""(?:[^"\\\n]|\\.)*+"?|'(?:[^'\\\n]|\\.)*+'?"""  # one that is not closed ends with its line
_BLOCK_COMMENT = r"/\*.*?(?:\*/|\Z)"
_COMMENTS = (
    r"\"{3}.*?(?:\"{3}|\Z)|'{3}.*?(?:'{3}|\Z)",  # Python
    r"--\[\[.*?(?:\]\]|\Z)",  # Lua
    r"^=begin\b.*?(?:^=end\b|\Z)",  # Ruby
    r"#if 0\b.*?(?:#else\b|#endif\b|\Z)",  # C
    # These three openings mean other things too, so each counts only if it is closed before the next.
    r"#=[\s\[](?:(?!#=).)*?(?<!=)=#",  # Julia
    r"%\{[ \t]*+\n(?:(?!%\{).)*?%\}",  # MATLAB
    r"(?:\{-|\(\*)\s++(?:[\[(]|[A-Za-z]{2})(?:(?!\{-|\(\*).)*?(?:-\}|\*\))",  # Haskell, and OCaml
    r"^[ \t]*+'[ \t]*+\{[^'\n]*+$",  # Visual Basic
    _BLOCK_COMMENT,
    r"(?:#(?!define )|%|//|;;|(?<=\) );|--[ \t\[{])[^\n]*+",
    # Fortran, and Lisp. A semicolon before a row that has separators is itself one.
    r"^[ \t]*+(?:!|;[ \t]*+[(\[][^,;\n]*+$)[^\n]*+",
)
_ANY_COMMENT = re.compile(rf"({'|'.join(_COMMENTS)})|{_STRING}", re.DOTALL | re.MULTILINE)
_COMMENT_SIGNS = ("#", "%", "/", "--", ";", "!", "{-", "(*", "'", "=begin", '"""')
# Where # or % is a cell without quotes, as Java and Go print it, only words after it make a comment.
_WORDY_COMMENT = re.compile(
    rf"{_STRING}|({_BLOCK_COMMENT}|(?:(?<![^\s,])[#%]|//)[ \t]*+(?:[A-Za-z]{{2}}|[0-9]++(?=\n))[^\n]*+)",
    re.DOTALL,
)
_ROW_OF_BARE_SIGNS = re.compile(
    r"""^[^#%/\n"']*[\[{(](?=[^\[\]{}()\n]*[#%])[ ,]*+(?:[^\s\[\]{}()"',](?:[ ,]++|(?=[\]}])))++[\]}]"""
)
_SCALAR = r"\b(?:np|numpy)\.(?:u?int|float|str_)[0-9]*+\(([^()\[\]\n]{1,40})\)"  # as numpy 2 prints one
_PLAIN_TEXT = r"""[^\[\]{}()"'n]++"""  # lets the search pass over the numbers quickly
_PIECES = re.compile(rf"(?P<open>[\[{{(])|(?P<close>[\]}})])|{_PLAIN_TEXT}|{_STRING}|{_SCALAR}")
_FIELDS = re.compile(rf"({_STRING})|{_SCALAR}|([^\s,;]++)|([,;\n])")
_ANY_FIELD = re.compile(r"[^\s;]")
_CODE = re.compile("""[0-9"']|[A-Za-z]{4}""")
_ONLY_NUMBERS = re.compile(r"[-+0-9.eE,\s]*+")
_TYPED_LITERAL = re.compile(r"(?:np|numpy)\.(True|False)_|([0-9.]+)[fFdLu]|0x([0-9a-fA-F]{1,8})")
_ESCAPE = re.compile(r"\\u([0-9a-fA-F]{4})|\\(.)")
_LETTER = re.compile(f"{_ESCAPE.pattern}|.")
_NAME_BEFORE = re.compile(r"""(?:[\w\]>] *+=|["']:)\s*+\Z""")  # a named list is no row of the list around it
_KEY = re.compile(rf"\s*+(?:{_STRING})\s*+:")
_ENDS_A_ROW = re.compile(r"[ \t,;]*+[\n\[{(]")
_TELLS_NOTHING = re.compile(r"[\s,;0-9]++")  # between rows: separators, and the rows' own numbers
_WORDS = re.compile(r"[^\s,;][^\n]*+")
_BESIDE = 2000  # characters on either side of a list, in which its size is looked for
_ELLIPSES = ("...", "…", "⋮")

Span = tuple[int, int]  # the text between two brackets


class BracketedRows(NamedTuple):
    rows: list[tuple[int, list[str]]]  # the line on which each starts, and its fields
    above: Lines
    below: Lines
    beside: Lines  # the text before and after the rows, without comments
    other: int  # the line of a second list of rows, or 0
    stray: Line | None  # the first text that stands between some of the rows, but not between all
    is_flat: bool  # whether the rows are only the lines of one list
    spots: Callable[[int], list[Spot]]  # where each field of a row stands, with its quotes
    letter_spot: Callable[[int, int], Spot]  # where a character stands, by its row's index and its own


@dataclass
class _Group:
    """What has been found inside one pair of brackets."""

    start: int
    rows: list[Span] = field(default_factory=list)
    size: int = 0  # of its rows, in characters
    layers: int = 0  # how many of the unnamed groups inside it have rows of their own
    is_plain: bool = True  # it has no brackets inside it

    def add(self, start: int, end: int) -> None:
        if end > start:
            self.rows.append((start, end))
            self.size += end - start


def find(lines: Lines, monitor: Monitor) -> BracketedRows | None:
    """The rows of the largest list. None if there is no list, or a larger grid is drawn outside it."""
    if not any(_OPENING.match(line.text[:400]) for line in lines[:MAX_TITLE_LINES]):
        return None
    all_lines, lines = lines, _as_far_as_brackets(lines)
    whole = "\n".join(line.text for line in lines) + "\n"
    starts = list(accumulate((len(line.text) + 1 for line in lines), initial=0))

    def index_at(offset: int) -> int:
        return bisect_right(starts, offset) - 1

    has_bare_signs = any(
        _ROW_OF_BARE_SIGNS.match(line.text[:400] + "]" * (len(line.text) > 400)) for line in all_lines[:200]
    )
    text = _without_comments(whole, _WORDY_COMMENT if has_bare_signs else _ANY_COMMENT)
    spans, others, problem = _largest(text, monitor)
    if len(spans) == 1 and text != whole and not _CODE.search(text, *spans[0]):  # a drawing in brackets
        text = _without_comments(whole, _WORDY_COMMENT)
        spans, others, problem = _largest(text, monitor)

    def refuse(offset: int | None, cause: str) -> NoReturn:
        raise GridError(f"line {all_lines[-1 if offset is None else index_at(offset)].number}: {cause}")

    if not spans:
        if problem and re.match(r"\s*+[\[{]\s*+[\[{]", text):
            refuse(*problem)
        return None
    above, below = lines[: index_at(spans[0][0])], all_lines[index_at(spans[-1][1]) + 1 :]
    outside = (line.text for line in chain(above[-MAX_TITLE_LINES:], below[:MAX_TITLE_LINES]))
    drawn = sum(
        len(row)
        for row in outside
        if looks_like_a_row(row) and not row.lstrip("#%/- \t").startswith(("[", "{", "("))
    )
    if drawn > spans[-1][1] - spans[0][0]:
        return None
    if problem:
        refuse(*problem)
    rows, origins = [], []
    height = sum(bool(_ANY_FIELD.search(text, *span)) for span in spans)  # or more, if there is one span
    monitor.begin("Reading rows", len(spans))
    for start, end in spans:
        for index, (offset, fields) in enumerate(_rows(text[start:end], is_alone=len(spans) == 1)):
            check_size(len(fields) or 1, height or 1)
            rows.append((lines[index_at(start + offset)].number, fields))
            origins.append((start, end, index))
        monitor.advance()
    gaps = [
        lines[index_at(end)].number + 1
        for (_, end), (start, _) in pairwise(spans)
        if _has_ellipsis(text[end:start])
    ]
    if cut := [number for number, fields in rows if len(fields) > 1 and _has_ellipsis(fields)] + gaps:
        raise GridError(
            f"line {min(cut)}: '...' shows that the print leaves cells out; save the array with numpy.save, "
            "or print its tolist()"
        )
    is_a_remark = len(rows) == 1 and not looks_like_a_row(" ".join(rows[0][1][:100]))

    @lru_cache(1)
    def places(start: int, end: int) -> list[list[Span]]:
        found: list[list[Span]] = []
        _rows(text[start:end], len(spans) == 1, found)
        return found

    def spot(start: int, end: int) -> Spot:
        index = index_at(start)
        return lines[index].spot(start - starts[index], end - starts[index])

    def field_spans(y: int) -> list[Span]:
        start, end, index = origins[y]
        return [(start + first, start + last) for first, last in places(start, end)[index]]

    @lru_cache(1)
    def letter_edges(y: int) -> list[int]:
        start, end = field_spans(y)[0]
        quotes = text[start] in "\"'"
        return [start + quotes, *(at.end() for at in _LETTER.finditer(text, start + quotes, end - quotes))]

    def letter_spot(y: int, x: int) -> Spot:
        edges = letter_edges(y)
        if x + 1 < len(edges):
            return spot(edges[x], edges[x + 1])
        return spot(edges[-1], edges[-1])._replace(missing=x + 2 - len(edges))

    if not rows or is_a_remark:
        return None
    first, last = spans[0][0], spans[-1][1]
    beside = [
        Line(lines[index_at(found.start())].number, found[0])
        for start, end in ((max(first - _BESIDE, 0), first), (last, last + _BESIDE))
        for found in re.compile("[^\n]+").finditer(text, start, end)
    ]
    other = lines[index_at(others[0])].number if others else 0
    stray = (odd := _odd_gap(text, spans)) and Line(lines[index_at(odd.start())].number, odd[0])
    is_flat = len(spans) == 1 and ";" not in text[first:last]
    return BracketedRows(
        rows,
        above,
        below,
        beside,
        other,
        stray,
        is_flat,
        lambda y: [spot(*span) for span in field_spans(y)],
        letter_spot,
    )


def _as_far_as_brackets(lines: Lines) -> list[Line]:
    """The lines up to the last bracket and a little beyond, so that a grid below a remark is not held."""
    end = 1 + max(index for index, line in enumerate(lines) if any(sign in line.text for sign in "[]{}()"))
    lengths = accumulate(len(line.text) + 1 for line in lines[end:])
    return list(lines[: end + 1 + sum(1 for _ in takewhile(lambda length: length < _BESIDE, lengths))])


def _without_comments(text: str, comments: re.Pattern[str]) -> str:
    """With spaces in their place, so that everything else stays where it is."""
    if not any(sign in text for sign in _COMMENT_SIGNS):
        return text
    return comments.sub(lambda found: re.sub("[^\n]", " ", found[0]) if found[1] else found[0], text)


def _odd_gap(text: str, spans: list[Span]) -> re.Match[str] | None:
    """What stands before only some rows, as a comment of an unknown kind does. `vec!` stands before all."""
    first = spans[0][0] - 1
    opening = max(text.rfind(sign, 0, first) for sign in "[{(]})")
    if opening < 0 or text[opening] in "]})":  # no list holds the rows
        opening = max(opening, text.rfind("\n", 0, first))
    gaps = [(opening + 1, first), *((end + 1, start - 1) for (_, end), (start, _) in pairwise(spans))]
    words = [_TELLS_NOTHING.sub("", text[start:end]) for start, end in gaps]
    usual = min(words[1:], key=len, default="")
    # The first row's gap starts at the nearest bracket, so it may be only the end of the usual one.
    is_odd = [len(spans) > 1 and not usual.endswith(words[0]), *(word != usual for word in words[1:])]
    return _WORDS.search(text, *gaps[is_odd.index(True)]) if any(is_odd) else None


def _has_ellipsis(text: str | list[str]) -> bool:
    return any(ellipsis in text for ellipsis in _ELLIPSES)


def _largest(text: str, monitor: Monitor) -> tuple[list[Span], list[int], tuple[int | None, str] | None]:
    """The largest list's rows, the starts of other lists, and what is wrong with the brackets."""
    monitor.begin("Matching brackets")
    stack, best = [_Group(0)], _Group(0)
    problem: tuple[int | None, str] | None = None  # its offset, or None for the end of the file
    tables: list[_Group] = []  # the two largest with several rows
    for piece in _PIECES.finditer(text):
        if piece.lastgroup == "open":
            stack[-1].is_plain = False
            stack.append(_Group(piece.end()))
            if len(stack) > MAX_NESTING:
                return [], [], (piece.start(), TOO_DEEP)
        elif piece.lastgroup == "close" and len(stack) > 1:
            group, parent = stack.pop(), stack[-1]
            is_named = _NAME_BEFORE.search(text, max(group.start - 9, 0), group.start - 1)
            if not group.is_plain:
                parent.layers += len(group.rows) > 1 and not is_named
                if parent.layers > 1 and len(stack) > 1:
                    problem = (group.start, "these lists are nested three deep, but a grid has only rows")
            elif not _KEY.match(text, group.start):
                is_a_row = not is_named and (
                    len(stack) > 1 or _stands_as_a_row(text, group.start, piece.start())
                )
                (parent if is_a_row else group).add(group.start, piece.start())
            best = max(best, group, key=lambda each: each.size)
            if len(group.rows) > 1:
                tables = sorted([*tables, group], key=lambda each: -each.size)[:2]
            monitor.check()
    if any(group.rows for group in stack[1:]) or (len(stack) > 1 and text[stack[-1].start - 2] == "\n"):
        problem = (None, "the brackets are not closed; the file may have been cut short")
    best = max(best, *stack, key=lambda each: each.size)
    return best.rows, [group.start for group in tables if group is not best], problem


def _stands_as_a_row(text: str, start: int, end: int) -> bool:
    """Whether brackets outside any list hold a row, rather than a remark with words in it or beside it."""
    before = text[max(start - 40, 0) : start - 1].rstrip(" \t,;-")
    inside = text[start:end][:80]
    if re.fullmatch("[A-Za-z][a-z]{2}.*+", inside) and not looks_like_a_row(inside):
        return False
    return before[-1:] in ("", "\n", "]", "}", ")") and bool(_ENDS_A_ROW.match(text, end + 1))


def _rows(inside: str, is_alone: bool, places: list[list[Span]] | None = None) -> list[tuple[int, list[str]]]:
    """The (offset, fields) of the row in one pair of brackets.

    If the file has no other pair (`is_alone`), each string or line in it is a row of its own.
    `places`, if it is given, gets the span of each field.
    """
    if not is_alone and places is None and _ONLY_NUMBERS.fullmatch(inside):
        return [(0, inside.replace(",", " ").split())]
    rows: list[tuple[int, list[str]]] = []
    ended, after_a_comma = True, True
    for piece in _FIELDS.finditer(inside):
        string, scalar, word, separator = piece.groups()
        is_blank = separator == "," and after_a_comma  # as Java prints a space
        if string or scalar or word or is_blank:
            is_a_row = is_alone and len(string or "") > 3
            if ended or is_a_row:
                rows.append((piece.start(), []))
            rows[-1][1].append(_unquoted(string or scalar or word or ""))
            if places is not None:
                places += [[]] * (len(places) < len(rows))
                places[-1].append((piece.start(), piece.start() if is_blank else piece.end()))
            ended, after_a_comma = is_a_row, is_blank
        elif separator == ",":
            after_a_comma = True
        else:
            ended |= bool(separator) and is_alone
    return rows


def _unquoted(text: str) -> str:
    if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":
        return _ESCAPE.sub(lambda escape: escape[2] or chr(int(escape[1], 16)), text[1:-1])
    if spelled := _TYPED_LITERAL.fullmatch(text):
        return spelled[1] or spelled[2] or str(int(spelled[3], 16))
    return text
