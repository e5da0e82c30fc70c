"""The generator dialog."""

from functools import partial

from engine.generators.costs import generating_cost
from engine.grid import Grid
from engine.puzzles.booklets import Recipe
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from engine.wording import counted
from gridreach_gui.core import kernels
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.puzzle.playing import play
from gridreach_gui.features.puzzle.recipe import RecipeForm
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.model.document import MAX_SIDE, Document
from gridreach_gui.model.views import suited_view
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.export.preview import LivePreview, Previewed
from gridreach_gui.views.export.thumbnails import thumbnail
from gridreach_gui.views.guard import guarded

_PREVIEW_PIXELS = 420
_LARGEST_PREVIEW = 1024  # cells a side


class GeneratorDialog(Dialog):
    def __init__(self, host: Host, workspace: Workspace) -> None:
        super().__init__(host, "Generate a grid", "Create")
        self._workspace = workspace
        self.form = RecipeForm(MAX_SIDE)
        self.preview = LivePreview(
            self, (kernels.GENERATORS, "bfs", kernels.ANALYSIS), _PREVIEW_PIXELS, _PREVIEW_PIXELS
        )
        tip = "Play it without opening it, so that the solution stays unseen."
        self.play_button = self.add_button("&Play", self._play, tip)
        self.lay_out(self.form.beside(self.preview))
        self.form.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.preview.request(
            partial(_previewed, self.form.recipe(), self.host.appearance.theme, self.devicePixelRatioF())
        )

    @guarded
    def accept(self) -> None:
        """Stays open if the user declines the cost."""
        recipe = self.form.recipe()
        job = self.host.jobs.start(
            partial(_generated, recipe),
            self._workspace.open_new,
            kernels=(kernels.GENERATORS,),
            cost=_cost(recipe),
            title="Generating a grid",
        )
        if not job.cancelled:
            super().accept()

    def _play(self) -> None:
        recipe = self.form.recipe()
        if not play(self.host, recipe.grid, (kernels.GENERATORS,), _cost(recipe)).cancelled:
            self.reject()


def _cost(recipe: Recipe) -> Cost:
    return generating_cost(recipe.kind, (recipe.height, recipe.width))


def _generated(recipe: Recipe, monitor: Monitor) -> Document:
    document = Document(recipe.grid(monitor))
    document.set_view(suited_view(document.grid))
    return document


def _previewed(recipe: Recipe, theme: Theme, pixel_ratio: float, monitor: Monitor) -> Previewed:
    shrink = min(1, _LARGEST_PREVIEW / max(recipe.width, recipe.height))
    width, height = (max(1, round(side * shrink)) for side in (recipe.width, recipe.height))
    grid = recipe._replace(width=width, height=height).grid(monitor)
    sample = f"A sample of {width}×{height} cells. The full grid will differ."
    remark = measures_text(grid, monitor) if shrink == 1 else sample
    return Previewed(thumbnail(Document(grid), theme, _PREVIEW_PIXELS, _PREVIEW_PIXELS, pixel_ratio), remark)


def measures_text(grid: Grid, monitor: Monitor) -> str:
    from engine.analysis import difficulty

    assert grid.source
    assert grid.target
    measures = difficulty(grid, grid.source, grid.target, monitor)
    if measures is None:
        return "No path leads from s to t."
    steps = counted(measures.steps, "step")
    solutions = f"One solution, of {steps}" if measures.unique else f"The shortest solution has {steps}"
    forward, backward = measures.forward, measures.backward
    return (
        f"{solutions}. Difficulty score {measures.score:,}.\n"
        f"{counted(forward.decisions, 'decision')} from s and {backward.decisions:,} from t; "
        f"traps up to {max(forward.deepest, backward.deepest):,} deep."
    )
