"""The tools that every window has, in the order of the palette."""

from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.tools.base import Tool, ToolContext
from gridreach_gui.tools.brushes import Flipper, OneWayBrush, TwoWayBrush
from gridreach_gui.tools.ends import SourceTool, TargetTool
from gridreach_gui.tools.eraser import Eraser
from gridreach_gui.tools.fill import FillTool
from gridreach_gui.tools.rectangle import RectangleTool
from gridreach_gui.tools.select import SelectTool
from gridreach_gui.tools.walls import WallBrush, WallLine


def standard_tools(context: ToolContext, jobs: Jobs, prompts: Prompts) -> list[Tool]:
    return [
        *(kind(context) for kind in (OneWayBrush, TwoWayBrush, Eraser, Flipper, WallBrush, RectangleTool)),
        FillTool(context, jobs, prompts),
        *(kind(context) for kind in (SelectTool, SourceTool, TargetTool, WallLine)),
    ]
