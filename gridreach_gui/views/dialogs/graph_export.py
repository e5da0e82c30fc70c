"""Exporting the grid, its components, its circle graphs or its gadget graph for other programs."""

from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QFormLayout, QRadioButton, QWidget

from engine.formats import GRAPH_FILTERS, export_graph, losses
from engine.formats.graphs.export import OF_BLOCKS, Request, export_cost
from engine.formats.graphs.sizes import estimated_bytes
from engine.grid import Box
from engine.runtime.monitor import Monitor
from engine.wording import byte_size, capitalised, listed, sentence
from gridreach_gui.core.kernels import ANALYSIS, OVERLAY
from gridreach_gui.model.document import Document
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.widgets import check_box, choice_box, on_edit, plain_label, restyle

_GRAPHS = {
    "grid": ("The &grid", "A node for each cell, and an edge for each arrow."),
    "components": ("The c&omponents", "A node for each part in which every cell reaches every other."),
    "circle": ("The &circle graphs", "For each block, which of its rim cells reach which."),
    "gadget": ("The g&adget graph", "With positions, kinds, labels and the path function."),
}


class GraphDialog(Dialog):
    def __init__(self, host: Host, document: Document) -> None:
        super().__init__(host, "Export a graph", "Export…")
        self._document = document
        self._grid = document.grid  # not copied for an estimate, since the dialog is modal
        self.choices = {name: QRadioButton(title) for name, (title, _) in _GRAPHS.items()}
        self.part, self.format = QComboBox(), choice_box("Format", [name for name, _ in GRAPH_FILTERS])
        tip = "Also each cell's component, and a gadget's separators. The path is a shortest one."
        self.answer = check_box("With the a&nswer: the path, what is reached, and the walls", tip=tip)
        self.file_size = plain_label(role="muted", wrap=True)
        self._lay_out()
        self.choices["grid"].setChecked(True)
        self._list_parts()
        on_edit(self._list_parts, *self.choices.values())
        on_edit(self._estimate, self.part, self.format, self.answer)
        self.accepted.connect(self._export)

    def _lay_out(self) -> None:
        choices: list[QWidget] = []
        for name, button in self.choices.items():
            remark = plain_label(_GRAPHS[name][1], "muted")
            remark.setContentsMargins(21, 0, 0, 8)
            choices += [button, remark]
        form = QFormLayout()
        form.setSpacing(8)
        form.addRow("&Part", self.part)
        form.addRow("&Format", self.format)
        form.addRow(self.answer)
        self.file_size.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        form.addRow(self.file_size)
        self.lay_out(*choices, form, spacing=3)

    @property
    def _kind(self) -> str:
        return next(name for name, button in self.choices.items() if button.isChecked())

    def _parts(self) -> dict[str, Box | None]:
        parts: dict[str, Box | None] = {"The whole grid": None}
        if selection := self._document.selection:
            name = "The blocks under the selection" if self._kind in OF_BLOCKS else "The selection"
            parts[name] = selection
        for name, end in (("s", self._grid.source), ("t", self._grid.target)):
            if end and self._kind in OF_BLOCKS:
                parts[f"The block of {name}"] = (*end, *end)
        return parts

    def _list_parts(self) -> None:
        chosen, usual, parts = self.part.currentIndex(), int(bool(self._document.selection)), self._parts()
        with QSignalBlocker(self.part):
            self.part.clear()
            self.part.addItems(list(parts))
            self.part.setCurrentIndex(chosen if 0 <= chosen < len(parts) else usual)
        self._estimate()

    def _request(self) -> Request:
        box = self._parts()[self.part.currentText()]
        return Request(self._kind, self._document.block_size, self.answer.isChecked(), box)

    def _estimate(self) -> None:
        grid, request = self._grid, self._request()
        name = f"graph{GRAPH_FILTERS[self.format.currentIndex()][1][0]}"
        self._show_size("Working out the size…")
        self.latest.start(
            lambda monitor: estimated_bytes(grid, name, request, monitor),
            lambda size: self._show_size(f"The file will be about {byte_size(size)}."),
            kernels=_kernels(request),
            failed=lambda error: self._show_size(sentence(capitalised(str(error))), can_export=False),
        )

    def _show_size(self, text: str, can_export: bool = True) -> None:
        self.file_size.setText(text)
        restyle(self.file_size, "role", "muted" if can_export else "warning")
        self.accept_button.setEnabled(can_export)

    def _export(self) -> None:
        host, document, request = self.host, self._document, self._request()
        filters = sorted(GRAPH_FILTERS, key=lambda known: known[0] != self.format.currentText())
        name = document.stem + ("" if request.kind == "grid" else f"-{request.kind}")
        if not (path := host.prompts.save_path("Export a graph", filters, name)):
            return
        snapshot = document.snapshot()

        def write(monitor: Monitor) -> list[str]:
            grid = snapshot.copy()
            export_graph(
                grid, path, request.kind, request.block_size, monitor, answer=request.answer, box=request.box
            )
            return losses(grid, path)

        host.jobs.start(
            write,
            lambda lost: host.prompts.say(_exported(path, lost)),
            kernels=_kernels(request),
            cost=export_cost(snapshot.shape, request),
            failed="The graph was not exported",
            title=f"Exporting {path.name}",
        )


def _kernels(request: Request) -> list[str]:
    of_blocks = ["gadget", OVERLAY] * (request.kind in OF_BLOCKS)
    return of_blocks + ["bfs", ANALYSIS] * (request.answer or request.kind == "components")


def _exported(path: Path, lost: list[str]) -> str:
    return f"Exported {path.name}" + (f", which cannot hold {listed(lost)}" if lost else "")
