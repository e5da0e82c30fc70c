"""SVG drawings: what they show, what they may not reach, and their limits."""

import socket
import threading
from pathlib import Path

import numpy as np
import psutil
import pytest
import resvg_py

from engine import GridError, load
from engine.formats import limits, read
from engine.runtime.monitor import Cancelled, Monitor
from tests.formats.pictured import verdict
from tests.formats.samples import OPEN_MAZE, PIXELS, SVG_WALLS, arrows, maze_arrows, picture_bytes, svg_text

LINES = (Path(__file__).parent / "files" / "everyday" / "lines.svg").read_text()
SLOW = svg_text('<circle r="9" opacity=".5"/>' * 20_000)


def assert_is_the_maze(path):
    grid = load(path)
    assert (grid.source, grid.target, arrows(grid)) == ((1, 0), (5, 4), maze_arrows(OPEN_MAZE))


@pytest.mark.parametrize(
    "prologue",
    [
        "",
        '\ufeff<?xml version="1.0"?>\n<!-- note -->\n<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "">\n',
        f"<!-- {'a long licence ' * 200}-->\n",
    ],
    ids=["bare", "declared", "licensed"],
)
def test_a_drawing_opens_as_its_cells(prologue, file):
    assert_is_the_maze(file(prologue + svg_text(SVG_WALLS), "maze.svg"))


def test_styles_and_copies_are_drawn_and_text_and_filters_are_told_of(file):
    body = f"""<style>.w {{ fill: black; filter: url(#f) }}</style><filter id="f"><feFlood/></filter>
        <defs><g id="m" class="w">{SVG_WALLS}</g></defs><use xlink:href="#m"/><text>Start</text>"""
    assert_is_the_maze(path := file(svg_text(body)))
    assert "Left out of the drawing: filters, text." in read(path).notes


def test_the_seams_between_white_tiles_are_not_walls(file):
    tiles = "".join(f'<rect x="{x}" y="{y}" width="1" height="1"/>' for y, x in np.argwhere(PIXELS))
    assert_is_the_maze(file(svg_text(f'<rect width="7" height="5"/><g fill="white">{tiles}</g>')))


def test_a_line_thinner_than_a_pixel_is_still_a_wall(file):
    thin = LINES.replace('stroke-width="3"', 'stroke-width=".15" shape-rendering="crispEdges"')
    blocked = LINES.replace("</g>", '<path d="M0 55L200 70" stroke-width=".15"/></g>')
    assert [verdict(load(file(text))) for text in (thin, blocked)] == [True, False]


def test_no_other_file_is_read(file):
    black = file(picture_bytes([[0]]), "black.png")
    inner = file(svg_text('<rect width="7" height="5"/>'), "inner.svg")
    sheet = file("rect { fill: white }", "white.css")
    images = "".join(
        f'<image {key}="{place}" width="7" height="5" preserveAspectRatio="none"/>'
        for key in ("href", "xlink:href")
        for place in (black, black.name, black.as_uri(), inner)
    )
    flood = f'<filter id="f"><feImage href="{black}"/></filter><rect width="1" height="1" filter="url(#f)"/>'
    text = svg_text(f'<style>@import "{sheet.as_uri()}";</style>{SVG_WALLS}{images}{flood}')
    assert_is_the_maze(file(text))
    unguarded = [resvg_py.svg_to_bytes(svg_text(SVG_WALLS + more)) for more in ("", images)]
    assert unguarded[0] != unguarded[1]  # the library itself does read them
    with pytest.raises(GridError, match="line 1: part of the drawing is in another file"):
        load(file(svg_text(f'{SVG_WALLS}<use href="{inner}#a"/>')))
    with pytest.raises(GridError, match="entities are not read"):
        load(file(f'<!DOCTYPE svg [<!ENTITY e SYSTEM "{inner.as_uri()}">]>{svg_text("&e;")}'))


def test_nothing_is_fetched(file):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        url = f"http://127.0.0.1:{server.getsockname()[1]}/a"
        prologue = f'<?xml-stylesheet href="{url}"?><!DOCTYPE svg SYSTEM "{url}">'
        body = f"""<style>@import url({url}); @font-face {{ src: url({url}) }}</style><script href="{url}"/>
            <image href="{url}" width="7" height="5"/><path d="M0 0" fill="url({url}#p)"/>{SVG_WALLS}"""
        assert_is_the_maze(file(prologue + svg_text(body)))
        with pytest.raises(BlockingIOError):
            server.accept()
        with socket.create_connection(server.getsockname()):  # a visit would have been seen
            server.settimeout(10)
            server.accept()[0].close()


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("<g>" * 70 + "</g>" * 70, "nesting is deeper"),
        ('<g id="a"><use href="#a"/></g>', "a copy of itself"),
        (
            "".join(f'<g id="a{n}">' + f'<use href="#a{n + 1}"/>' * 9 + "</g>" for n in range(9)),
            "more elements",
        ),
        ("<g>", "line 1, .* damaged or cut short .mismatched tag"),
    ],
    ids=["deep", "circular", "copies", "unclosed"],
)
def test_a_bad_drawing_is_refused_before_it_is_drawn(body, cause, file, monkeypatch):
    monkeypatch.delattr(psutil, "Popen")
    with pytest.raises(GridError, match=cause):
        load(file(svg_text(body)))


def test_a_vast_page_is_drawn_small_and_a_blank_one_is_refused(file):
    assert_is_the_maze(file(svg_text(SVG_WALLS).replace("<svg", '<svg width="7e6" height="5e6"')))
    with pytest.raises(GridError, match="blank without its text"):
        load(file(svg_text("<text>A maze</text>")))


@pytest.mark.parametrize(
    ("limit", "cause"),
    [("MAX_SVG_BYTES", "bytes"), ("MAX_SVG_SECONDS", "takes longer"), ("MAX_SVG_MEMORY", "takes more")],
)
def test_a_costly_drawing_is_stopped(limit, cause, file, monkeypatch):
    monkeypatch.setattr(limits, limit, 0)
    with pytest.raises(GridError, match=cause):
        load(file(SLOW))


def test_a_cancel_ends_the_process_that_draws(file, monkeypatch):
    monitor, started, start = Monitor(), [], psutil.Popen

    def start_and_cancel(*arguments, **options):
        started.append(start(*arguments, **options))
        threading.Timer(0.05, monitor.cancel).start()
        return started[0]

    monkeypatch.setattr(psutil, "Popen", start_and_cancel)
    with pytest.raises(Cancelled):
        load(file(SLOW), monitor=monitor)
    assert not started[0].is_running()
