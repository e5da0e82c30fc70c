"""The scaling plot as a picture on white. This needs no display."""

import os
from pathlib import Path

from PySide6.QtWidgets import QApplication

from engine.errors import GridError
from engine.scaling import CONTROLS, read_csv
from gridreach_gui.features.measure.scaling_plot import plot_picture
from gridreach_gui.graphics.pictures import write_picture


def plot_csv(
    table: str | os.PathLike[str], picture: str | os.PathLike[str], family: str | None = None
) -> None:
    """Draw the runs in a CSV file as a .png, .svg or .pdf: one family's, or else the worst of all."""
    runs = [run for run in read_csv(table) if family in (None, run.family) or run.family in CONTROLS]
    if all(run.left_out or run.family in CONTROLS for run in runs):
        raise GridError(
            f"{table}: there is no finished run" + (f" of the family {family!r}" if family else "")
        )
    if QApplication.instance() is None:
        QApplication(["gridreach", "-platform", "offscreen"])
    write_picture(Path(picture), plot_picture(runs))
