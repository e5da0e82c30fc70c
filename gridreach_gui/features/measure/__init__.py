"""Measuring the engines: the memory gauge, where a solve is working, Compare, and the scaling plot."""

from functools import cache
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from gridreach_gui.core.state import Core
from gridreach_gui.features.measure.watch import SolveWatch
from gridreach_gui.features.measure.work_layer import WorkLayer
from gridreach_gui.views.panels.docks import BOTTOM
from gridreach_gui.views.places import Places
from gridreach_gui.views.widgets import bring_forward

if TYPE_CHECKING:
    from gridreach_gui.features.measure.compare_panel import ComparePanel


def install(core: Core, places: Places) -> None:
    watch, layers = SolveWatch(core.workspace, core.solving), places.layers

    @cache
    def add_gauge() -> None:
        from gridreach_gui.features.measure.gauge import Gauge

        places.under_engine.add(gauge := Gauge(core.workspace, core.appearance, watch))
        gauge.refresh()

    def compare_panel() -> "ComparePanel":
        from gridreach_gui.features.measure.compare_panel import ComparePanel

        return ComparePanel(core.workspace, core.jobs, core.appearance, core.commands["compare"].trigger)

    @cache
    def scaling_dialog() -> QWidget:
        from gridreach_gui.features.measure.scaling_dialog import ScalingDialog

        return ScalingDialog(places.host)

    layers.add(WorkLayer(watch))
    watch.moved.connect(lambda: layers.redraw(at_once=bool(watch.trail)) if layers.is_shown("work") else None)
    watch.changed.connect(lambda: add_gauge() if watch.worth_showing else None)
    show_compare = places.docks.add_lazily("Compare", compare_panel, BOTTOM)
    core.commands.separate("Solve")
    core.commands.add(
        "compare",
        "Co&mpare engines",
        lambda: show_compare().start(),
        menu="Solve",
        keys="F6",
        imports=[f"{__name__}.compare_panel"],
        tip="Put the same question to every engine that suits this grid.",
        enabled=lambda: core.workspace.current.question,
    )
    core.commands.add(
        "scaling",
        "Scaling &plot…",
        lambda: bring_forward(scaling_dialog()),
        menu="Solve",
        keys="F7",
        imports=[f"{__name__}.scaling_dialog"],
        tip="Measure how memory and time grow with the grid.",
    )
