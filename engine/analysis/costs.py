"""What each plain analysis costs on a grid of a given (height, width), known before it starts.

Each figure is for the hardest kind of grid that `benchmarks/analyses.py` tries, the result included.
"""

from functools import partial

from engine.runtime.cost import Cost

rating = partial(Cost.per_cell, "the rating", nanoseconds=300, size=36, least=2)
filling = partial(Cost.per_cell, "making the maze", nanoseconds=600, size=44, least=20)
verdicts = partial(Cost.per_cell, "answering the questions", nanoseconds=120, size=28, least=5)
# For one call of `region`.
regions = partial(Cost.per_cell, "finding the region", nanoseconds=40, size=9, least=1)
least_repair = partial(Cost.per_cell, "finding a repair", nanoseconds=70, size=13, least=1)
drainage = partial(Cost.per_cell, "following the flow", nanoseconds=100, size=17, least=8)
shortest_path = partial(Cost.per_cell, "finding the shortest path", nanoseconds=30, size=9, least=1)
survey = partial(Cost.per_cell, "the survey", nanoseconds=120, size=21, least=3)
# For a survey and the arrows that it finds missing.
mending = partial(Cost.per_cell, "choosing the arrows to add", nanoseconds=300, size=44, least=3)


def cases(shape: tuple[int, ...], random_questions: int) -> Cost:
    """For a grid's test cases, of which each random question takes several floods to choose."""
    size = 56 if random_questions else 28
    return Cost.per_cell("making the test cases", shape, 120 + 100 * random_questions, size, least=5)


def chokes(shape: tuple[int, ...], thorough: bool = False) -> Cost:
    """A thorough search sends a path through each arrow of a passage, which may be as wide as the grid."""
    nanoseconds = 200 + thorough * min(shape) / 7
    return Cost.per_cell("finding the choke points", shape, nanoseconds, size=25, least=14)
