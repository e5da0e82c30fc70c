"""Ten thousand questions about one 1000×1000 grid: all at once, and one by one with a `Solver`.

python -m benchmarks.questions
"""

import time

import numpy as np

from engine import Solver, analysis
from engine.generators import generate

SIDE, QUESTIONS, SAMPLE = 1000, 10_000, 50


def main() -> None:
    analysis.warm_up()
    ends = np.random.default_rng(0).integers(0, SIDE, (QUESTIONS, 2, 2)).tolist()
    print(f"kind        at once (CPU s)  one by one (from {SAMPLE})  ratio")
    for kind in ("random", "streets", "serpentine"):
        grid = generate(kind, SIDE, SIDE)
        solver = Solver(grid)
        solver.solve((0, 0), (SIDE - 1, SIDE - 1))
        started = time.process_time()
        answers = analysis.verdicts(grid, ends)
        between = time.process_time()
        sample = [solver.solve(source, target, path=False).reachable for source, target in ends[:SAMPLE]]
        at_once, one_by_one = between - started, (time.process_time() - between) * QUESTIONS / SAMPLE
        assert sample == answers[:SAMPLE]
        print(f"{kind:<12}{at_once:>15.2f}{one_by_one:>22.0f}{one_by_one / at_once:>7.0f}")


if __name__ == "__main__":
    main()
