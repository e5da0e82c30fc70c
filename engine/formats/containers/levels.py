"""Level editors' files: Tiled's maps, as XML or JSON, and LDtk's IntGrid layers."""

import base64
import json
import re
import zlib
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from engine.arrays import Array
from engine.errors import GridError
from engine.formats import limits
from engine.formats.containers.layers import chosen_layer, listed
from engine.formats.limits import check_bytes, check_filled_size, check_size
from engine.formats.markup import parsing_json, xml_tree
from engine.formats.quoting import quoted
from engine.formats.reading import Reading, decoding, located
from engine.formats.table import Table
from engine.formats.text import Text
from engine.wording import counted

_TILE_BITS = (1 << 28) - 1  # the four above them say how the tile is flipped or turned
_NAMES_WALLS = re.compile("colli|wall|block|solid|obstacle", re.IGNORECASE)
_MOST_SEARCHED = 16  # layers, for the tiles that the user calls walls


class _Chunk(NamedTuple):
    """A rectangle of tiles. A layer of an infinite map has several, and any other has one."""

    x: int
    y: int
    width: int
    height: int
    data: str | list[Any]  # a list of numbers, or text in the layer's encoding


class _Layer(NamedTuple):
    name: str
    chunks: list[_Chunk]
    encoding: str = ""
    compression: str = ""


def read_tmx(text: Text, reading: Reading) -> Table:
    root = xml_tree(_chunks(text), text.first_line)
    with decoding("Tiled map"):
        return _tiled_table(_as_json(root), reading)


def read_tmj(text: Text, reading: Reading) -> Table:
    with decoding("Tiled map"):
        return _tiled_table(_json(text), reading)


def read_ldtk(text: Text, reading: Reading) -> Table:
    root = _json(text)
    with decoding("LDtk project"):
        levels = [level for world in root.get("worlds") or [root] for level in world.get("levels", [root])]
        layers, unused = [], []
        for level in levels:
            for layer in level["layerInstances"] or ():
                name = f"{level['identifier']}/" * (len(levels) > 1) + layer["__identifier"]
                if layer["__type"] == "IntGrid":
                    cells = _Chunk(0, 0, int(layer["__cWid"]), int(layer["__cHei"]), layer["intGridCsv"])
                    layers.append(_Layer(name, [cells]))
                elif layer.get("gridTiles") or layer.get("entityInstances"):
                    unused.append(name)
        if not layers:
            is_apart = root.get("externalLevels")
            raise GridError("open one of its levels' .ldtkl files" if is_apart else "it has no IntGrid layer")
        layer = _chosen(layers, unused, reading, must_choose=len(levels) > 1)
        return Table.of_array(_tiles(layer, _bounds([layer]), reading), "tiles", reading.monitor)


def _tiled_table(root: dict[str, Any], reading: Reading) -> Table:
    if (orientation := root.get("orientation")) in ("hexagonal", "staggered"):
        raise GridError(f"the map is {orientation}, so its tiles' neighbours are not those of a square grid")
    layers, unused = [], []
    for name, layer in _ungrouped(root["layers"]):
        if layer["type"] == "tilelayer":
            chunks = [_chunk(chunk) for chunk in layer.get("chunks", [layer | {"x": 0, "y": 0}])]
            if chunks:
                layers.append(_Layer(name, chunks, layer.get("encoding", ""), layer.get("compression", "")))
        elif layer.get("objects"):
            unused.append(name)
    if not layers:
        raise GridError("the map has no layer of tiles")
    bounds = _bounds(layers)  # of them all, so that a cell has the same place in each
    tiles = _tiles(_chosen(layers, unused, reading), bounds, reading)
    stated, read = f"{root.get('width')}x{root.get('height')}", f"{bounds.width}x{bounds.height}"
    if "width" in root and root.get("infinite") in (None, False, "0") and stated != read:
        reading.doubt(f"The map gives its size as {quoted(stated)}, but its layers' {read} tiles were read.")
    if bounds.x or bounds.y:
        reading.doubt(f"The map is infinite, and cell 0,0 is its tile {bounds.x},{bounds.y}.")
    if (reading.options.coding or reading.options.wall_bits) and tiles.max() > _TILE_BITS:
        flipped = counted(int(np.count_nonzero(tiles > _TILE_BITS)), "flipped or turned tile")
        reading.doubt(f"The directions of {flipped} were not turned.")
    tiles &= _TILE_BITS
    return Table.of_array(tiles, "tiles", reading.monitor)


def _ungrouped(layers: list[Any], group: str = "") -> Iterator[tuple[str, dict[str, Any]]]:
    for layer in layers:
        name = group + (layer.get("name") or "unnamed")
        if layer["type"] == "group":
            yield from _ungrouped(layer["layers"], f"{name[:200]}/")
        else:
            yield name, layer


def _chunk(fields: dict[str, Any]) -> _Chunk:
    x, y, width, height = (int(fields[key]) for key in ("x", "y", "width", "height"))
    check_size(width, height)
    return _Chunk(x, y, width, height, fields["data"])


def _chosen(layers: list[_Layer], unused: list[str], reading: Reading, must_choose: bool = False) -> _Layer:
    """The layer that the user names, or the one that has the walls, by its tiles or by its name."""
    names, seen = [], Counter[str]()
    for layer in layers:  # two may share a name
        name = " ".join(layer.name.split())[-100:]
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    likely = list(range(len(layers)))
    walls = [int(tile) for tile in re.findall("[0-9]{1,9}", reading.options.wall or "") if int(tile)]
    if walls and 1 < len(layers) <= _MOST_SEARCHED and not reading.options.layer:
        tiles = (_tiles(layer, _bounds([layer]), reading) & _TILE_BITS for layer in layers)
        likely = [at for at, each in enumerate(tiles) if np.isin(each, walls).any()] or likely
    likely = [at for at in likely if _NAMES_WALLS.search(names[at])] or likely
    index = chosen_layer(names, likely[0] if len(likely) == 1 or must_choose else None, "layer", reading)
    if unused:
        reading.doubt(f"What stands on these layers was not read: {listed(unused)}.")
    return layers[index]


def _bounds(layers: list[_Layer]) -> _Chunk:
    chunks = [chunk for layer in layers for chunk in layer.chunks]
    left, top = min(chunk.x for chunk in chunks), min(chunk.y for chunk in chunks)
    width = max(chunk.x + chunk.width for chunk in chunks) - left
    height = max(chunk.y + chunk.height for chunk in chunks) - top
    check_filled_size(width, height, sum(len(chunk.data) for chunk in chunks))
    return _Chunk(left, top, width, height, [])


def _tiles(layer: _Layer, bounds: _Chunk, reading: Reading) -> Array:
    """A layer's numbers, with 0 where it has no chunk."""
    with located(f"layer {quoted(layer.name)}"):
        if sum(chunk.width * chunk.height for chunk in layer.chunks) > bounds.width * bounds.height:
            raise GridError("its chunks overlap")
        tiles = np.zeros((bounds.height, bounds.width), np.uint32)
        reading.monitor.begin("Reading tiles", len(layer.chunks))
        for x, y, width, height, data in layer.chunks:
            numbers = _numbers(data, layer, width * height)
            if len(numbers) != width * height:
                found = "more tiles" if len(numbers) > width * height else counted(len(numbers), "tile")
                raise GridError(f"its size is {width}x{height}, but it has {found}")
            tiles[y - bounds.y :, x - bounds.x :][:height, :width] = numbers.reshape(height, width)
            reading.monitor.advance()
    return tiles


def _numbers(data: str | list[Any], layer: _Layer, count: int) -> Array:
    """A chunk's numbers. At most one more than `count` is unpacked."""
    if not isinstance(data, str):
        return np.fromiter(map(int, data), np.uint32)
    if layer.encoding == "csv":
        return np.fromiter((int(field[0]) for field in re.finditer(r"[^\s,]+", data)), np.uint32)
    if layer.encoding != "base64" or layer.compression not in ("", "zlib", "gzip", "zstd"):
        raise GridError(f"Tiled has no encoding {quoted(f'{layer.encoding} {layer.compression}'.strip())}")
    packed, most = base64.b64decode(data), 4 * (count + 1)
    if layer.compression == "zstd":
        import imagecodecs

        packed = bytes(imagecodecs.zstd_decode(packed, out=most))
    elif layer.compression:
        packed = zlib.decompressobj(32 + zlib.MAX_WBITS).decompress(packed, most)  # with either header
    return np.frombuffer(packed, "<u4")


def _chunks(text: Text) -> Iterator[str]:
    check_bytes(text.size, limits.MAX_LEVEL_BYTES)
    return text.chunks(indented=False)


def _json(text: Text) -> Any:
    with parsing_json(text.first_line):
        return json.loads("".join(_chunks(text)))


def _as_json(element: Element) -> dict[str, Any]:
    """A map, a group or a layer, as Tiled's JSON has it."""
    found: dict[str, Any] = {**element.attrib, "type": element.tag, "objects": element.findall("object")}
    parts = (child for child in element if child.tag in ("layer", "group", "objectgroup"))
    found["layers"] = [_as_json(child) for child in parts]
    if element.tag == "layer" and (data := element.find("data")) is not None:

        def tiles(holder: Element) -> str | list[Any]:
            is_text = "encoding" in data.attrib
            return (holder.text or "") if is_text else [tile.get("gid", 0) for tile in holder]

        found |= {**data.attrib, "type": "tilelayer", "data": tiles(data)}
        chunks = [{**chunk.attrib, "data": tiles(chunk)} for chunk in data.findall("chunk")]
        if chunks or not (len(data) or (data.text or "").strip()):
            found["chunks"] = chunks
    return found
