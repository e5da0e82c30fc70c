"""A user's program, with the bug that its argument names. It reads either form."""

import json
import os
import subprocess
import sys
import time

STEPS = {1: (1, 0), 2: (1, 1), 4: (0, 1), 8: (-1, 1), 16: (-1, 0), 32: (-1, -1), 64: (0, -1), 128: (1, -1)}


def parsed(text):
    if text.startswith("{"):
        case = json.loads(text)
        assert sorted(case) == ["cells", "height", "name", "source", "target", "width"]
        return case["cells"], tuple(case["source"]), tuple(case["target"])
    (width, height), ends, *cells = ([int(word) for word in line.split()] for line in text.splitlines())
    assert (len(cells[0]), len(cells)) == (width, height)
    return cells, tuple(ends[:2]), tuple(ends[2:])


def reaches(bug, cells, source, target):
    ignored = {"no-north": 64, "no-diagonals": 170}.get(bug, 0)
    depth, queue = {source: 0}, [source]
    for x, y in queue:
        for bit, (dx, dy) in STEPS.items():
            head = x + dx, y + dy
            if head in depth or not (0 <= head[0] < len(cells[0]) and 0 <= head[1] < len(cells)):
                continue
            back = bug == "two-way" and cells[head[1]][head[0]] & (bit << 4 | bit >> 4)
            arrows = cells[x][y] if bug == "transposed" else cells[y][x]
            if (arrows & bit & ~ignored or back) and not (bug == "shallow" and depth[x, y] == 5):
                depth[head] = depth[x, y] + 1
                queue.append(head)
    return target in depth


def leave_processes(folder):
    """One stays in the process group. The other leaves it, and starts a third."""
    sleep = "import time; time.sleep(600)"
    start = f"subprocess.Popen([sys.executable, '-Sc', {sleep!r}])"
    nested = f"import subprocess, sys; print({start}.pid, flush=True); "
    near = subprocess.Popen([sys.executable, "-Sc", sleep])
    far = subprocess.Popen(
        [sys.executable, "-Sc", nested + sleep], start_new_session=True, stdout=subprocess.PIPE
    )
    with open(os.path.join(folder, "draft"), "w") as file:
        print(os.getpid(), near.pid, far.pid, int(far.stdout.readline()), file=file)
    os.rename(file.name, os.path.join(folder, "pids"))


def main(bug, folder=None):
    cells, source, target = parsed(sys.stdin.read())
    if folder:
        leave_processes(folder)
    answer = reaches(bug, cells, source, target)
    if not answer:
        if bug == "hangs":
            time.sleep(600)
        while bug in ("floods", "floods-errors"):
            print("y" * 100_000, file=sys.stdout if bug == "floods" else sys.stderr)
        if bug == "aborts":
            os.kill(os.getpid(), 9)
        if bug == "raises":
            raise KeyError("lost")
        if bug == "mumbles":
            sys.stdout.buffer.write(b"\xff maybe")
            return
    print("thinking", file=sys.stderr)
    print("YES\r" if answer else "no")


if __name__ == "__main__":
    main(*sys.argv[1:])
