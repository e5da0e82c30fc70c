"""The inspector's figure for the export dialog: the step that is shown, or every step."""

from dataclasses import replace
from functools import partial

from PySide6.QtGui import QPainter

from engine.runtime.cost import Cost
from gridreach_gui.features.inspector import story
from gridreach_gui.features.inspector.figure import HEADING, MARGIN, Figure, Views, legend_keys
from gridreach_gui.graphics.pictures import Picture
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.views.block_panes.scene import Pointed, Scene
from gridreach_gui.views.export.page import Footer, Layout, Notes, footer_room, page
from gridreach_gui.views.export.subject import Pages, Subject

_PANE = 420  # the width in pixels of a pane whose `share` is 1
_LEAST_PANE = 280  # in a narrower figure everything shrinks, or the names would crowd out the drawings
_LEAST_WIDTH = 620
_TOP = 6
_SECONDS_A_PAGE, _SECONDS_AN_EDGE = 0.02, 1e-5


def figure_subjects(scene: Scene, pointed: Pointed | None, views: Views, stem: str) -> list[Subject]:
    def subject(name: str, word: str, first: Scene, steps: int = 0) -> Subject:
        """Without `steps`, it is the scene `first` alone, with what is pointed at."""
        drawing = partial(_pages, first, steps, None if steps else pointed, dict(views))
        return Subject(name, f"{stem}-{word}", lambda: drawing, cost, steps, has_captions=True)

    seconds = _SECONDS_A_PAGE + _SECONDS_AN_EDGE * len(scene.inspected.ends)
    cost = Cost("the figure", scene.inspected.block.bits.shape, seconds, 0, 0)
    sequences = [("The construction", "construction", Scene(scene.inspected, 0), scene.inspected.steps)]
    if scene.tour and scene.tour.hops:
        sequences.insert(0, ("The token tour", "tour", scene, len(scene.tour.hops) + 1))
    return [subject("This step", "gadget", scene), *(subject(*sequence) for sequence in sequences)]


def _pages(
    first: Scene,
    steps: int,
    pointed: Pointed | None,
    views: Views,
    theme: Theme,
    layout: Layout,
    _vector: bool,
) -> Pages:
    shares = [kind.share for kind in views]
    width = layout.width or max(round(_PANE * sum(shares)), _LEAST_WIDTH)
    zoom = min(width / (_LEAST_PANE * sum(shares)), 1)

    def scene_at(step: int) -> Scene:
        return replace(first, step=step) if steps else first

    def notes(scene: Scene) -> Notes:
        facts = story.pointed_facts(scene, pointed) if pointed else story.step_facts(scene)
        if steps:
            facts = f"{story.heading(scene)}.   Step {scene.step + 1:,} of {steps:,}.   {facts}".strip()
        return Notes(legend_keys(scene, views, theme), story.step_sentence(scene), facts)

    room = footer_room(lambda step: notes(scene_at(step)), steps or 1, layout, width, MARGIN)
    height = layout.height - room if layout.height else width * max(shares) / sum(shares) + HEADING * zoom

    def picture(step: int) -> Picture:
        scene = scene_at(step)
        figure = Figure(scene, views, width / zoom, (height - _TOP) / zoom, theme, with_legend=False)
        footer = Footer(notes(scene), layout, width, MARGIN, room)

        def paint(painter: QPainter) -> None:
            painter.save()
            painter.translate(0, _TOP)
            painter.scale(zoom, zoom)
            figure.paint(painter)
            if pointed:
                figure.paint_pointed(painter, pointed)
            painter.restore()
            footer.paint(painter, height, theme)

        return page(width, height + room, paint, theme, layout, story.heading(scene))

    return picture
