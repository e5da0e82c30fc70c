"""The dialog that stands in front of the window while it waits for a job."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QProgressDialog, QWidget

from engine.wording import capitalised
from gridreach_gui.core.jobs import Job
from gridreach_gui.views.widgets import plain_label


def show_progress(parent: QWidget, title: str, job: Job, modal: bool = True) -> None:
    """It goes away with the job."""
    dialog = QProgressDialog("", "Cancel", 0, 0, parent, autoClose=False, autoReset=False)
    dialog.setModal(modal)
    dialog.setWindowTitle("gridreach")
    dialog.setLabel(plain_label(f"{title}…\n"))
    for bar in dialog.findChildren(QProgressBar):
        bar.setAccessibleName(title)
    dialog.canceled.connect(job.cancel)
    timer = QTimer(dialog, interval=100)

    def advance() -> None:
        stage, fraction, *_ = job.monitor.progress()
        dialog.setLabelText(f"{title}…\n{capitalised(stage)}")
        dialog.setMaximum(0 if fraction is None else 100)
        dialog.setValue(int(100 * (fraction or 0)))

    def go_away() -> None:
        timer.stop()
        dialog.hide()
        dialog.deleteLater()

    timer.timeout.connect(advance)
    job.ending.connect(go_away)
    timer.start()
    dialog.show()
