"""File › Export."""

from functools import partial

from engine.errors import GridError
from engine.grid import Box
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.graphics.pictures import PICTURE_FILTERS
from gridreach_gui.layers.stack import LayerStack
from gridreach_gui.model import boxes
from gridreach_gui.views.canvas.camera import Camera
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.dialogs.graph_export import export_graph_file
from gridreach_gui.views.export.canvas import export_canvas
from gridreach_gui.views.widgets import busy_cursor


def install(commands: Commands, workspace: Workspace, host: Host, layers: LayerStack, camera: Camera) -> None:
    def export(box: Box | None) -> None:
        document = workspace.current
        if path := host.prompts.save_path("Export a picture", PICTURE_FILTERS, document.stem):
            try:
                with busy_cursor():
                    export_canvas(path, document, layers, host.appearance.theme, box)
            except GridError as error:
                host.prompts.error(str(error), "The picture was not exported")
            else:
                host.prompts.say(f"Exported {path.name}")

    add = partial(commands.add, menu="File/Export")
    add("export-picture", "Picture of the &grid…", lambda: export(None), keys="Ctrl+E", icon="picture")
    add(
        "export-view",
        "Picture of the &view…",
        lambda: export(boxes.overlap(camera.view.cells(), workspace.current.bounds)),
    )
    add(
        "export-selection",
        "Picture of the &selection…",
        lambda: export(workspace.current.selection),
        enabled=lambda: workspace.current.selection,
    )
    add("export-graph", "G&raph…", lambda: export_graph_file(host, workspace.current), keys="Ctrl+Shift+E")
