"""`gridreach questions`."""

from argparse import ArgumentParser, Namespace

from engine.cases.case import word
from engine.cli import inputs
from engine.cli.report import Report, cell_text, warn_or_refuse
from engine.formats.reading import located
from engine.runtime.monitor import Monitor
from engine.wording import counted


def configure(parser: ArgumentParser) -> None:
    inputs.add_file(parser)
    inputs.add_json(parser)


def run(arguments: Namespace, monitor: Monitor) -> Report:
    grid, notes, _ = inputs.open_file(arguments, monitor)
    from engine.analysis import costs, verdicts

    if grid.questions:
        warn_or_refuse(arguments.file, costs.verdicts(grid.bits.shape))
    with located(arguments.file):
        answers = verdicts(grid, [question[1:3] for question in grid.questions], monitor)
    lines, rows, changed = [], [], 0
    for question, answer in zip(grid.questions, answers, strict=True):
        is_changed = question.expected not in (None, answer)
        changed += is_changed
        remark = f", but it is pinned to {word(not answer)}" if is_changed else ""
        ends = f"{cell_text(question.source)} to {cell_text(question.target)}"
        lines.append(f"{question.name} ({ends}): {word(answer)}{remark}")
        rows.append({**question._asdict(), "reachable": answer})
    lines.append(f"{counted(len(rows), 'question')}, {changed:,} changed")
    return Report(
        lines, notes, {"total": len(rows), "changed": changed, "questions": rows}, failed=changed > 0
    )
