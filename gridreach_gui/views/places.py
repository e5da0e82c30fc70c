"""Where a feature may plug in.

A feature is a package with `install(core, places)`, which the window calls before the first paint. So it
must not import numba, directly or not. It hands each of its own parts only what that uses.

| To | Use |
| --- | --- |
| add a command or a menu | `core.commands.add(name, text, run, menu="Solve", enabled=...)` |
| add a panel | `places.docks.add`, or `add_lazily` with a `SidePanel` |
| add to the Answer panel | `places.under_answer.add`, or `under_engine.add` to be in its fold |
| add a tool | `places.tools.add(tool)`, with a `tools.base.Tool` |
| add a layer, in the legend and exports too | `places.layers.add(layer)`, with a `layers.base.Layer` |
| take over the canvas's keys | `places.keyboard.send_to` |
| bring a cell into view | `places.camera.reveal` |
| borrow the window | `places.layers.set_aside`, `places.camera.lend`, `places.docks.show_alone` |
| lay a widget over the canvas | `places.canvas`, as its parent |
| open a dialog | `dialogs.base.Dialog`, given `places.host` |
| work off the thread | `core.jobs.start`, `stream` or `wait_for`; a `Latest` where the newest request wins |
| keep a result up with the edits | a `model.derived.Derived`, and `core.deriver.want` |
| see or open a document | `core.workspace` |
| tell the user | `core.prompts`, or `Document.notify` |
"""

from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from gridreach_gui.layers.stack import LayerStack
from gridreach_gui.tools.box import ToolBox
from gridreach_gui.views.canvas.camera import Camera
from gridreach_gui.views.canvas.keyboard import Keyboard
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.panels.answer import Slot
from gridreach_gui.views.panels.docks import Docks


class Places(NamedTuple):
    host: Host
    docks: Docks
    under_answer: Slot
    under_engine: Slot
    tools: ToolBox
    layers: LayerStack
    keyboard: Keyboard
    camera: Camera
    canvas: QWidget
