import networkx as nx
import numpy as np
import pytest

from engine.analysis.drainage import drainage
from engine.formats import load
from engine.grid import Grid
from tests.oracle import digraph, random_bits, shared_data


def rained_on(bits):
    graph = digraph(bits)
    lakes = nx.condensation(graph)
    lake_of, water, result = lakes.graph["mapping"], dict.fromkeys(lakes, 0.0), np.zeros(bits.shape)
    for lake in nx.topological_sort(lakes):
        cells = lakes.nodes[lake]["members"]
        water[lake] += len(cells)
        below = [lake_of[head] for cell in cells for head in graph[cell] if lake_of[head] != lake]
        for other in below:
            water[other] += water[lake] / len(below)
        for x, y in cells:
            result[y, x] = water[lake]
    return result


@pytest.mark.parametrize("density", [0, 0.15, 0.35, 0.6, 1])
@pytest.mark.parametrize(("width", "height"), [(1, 1), (1, 9), (17, 12)])
def test_forks_and_lakes_agree_with_networkx(width, height, density):
    bits = random_bits(np.random.default_rng(width), width, height, density, density / 3)
    assert np.allclose(drainage(Grid(bits)), rained_on(bits))


def test_a_real_basin_agrees_with_its_published_accumulation():
    others = np.loadtxt(shared_data() / "d8/mhm-facc.asc", skiprows=6)
    cells = drainage(load(shared_data() / "d8/mhm-fdir.asc"))
    assert np.array_equal(cells[others >= 0], others[others >= 0] + 1)
