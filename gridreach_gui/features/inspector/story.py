"""The inspector's words: one sentence for each step, and the facts about whatever is pointed at."""

from collections.abc import Iterable

import numpy as np

from engine.trace.records import Round, Tour
from engine.wording import counted
from gridreach_gui.model.glossary import vertices
from gridreach_gui.views.block_panes.scene import Inspected, Phase, Pointed, Scene, level_text

_MOST_LISTED = 10
HINT = (
    "Press Right to build the gadget step by step, or End to see it finished. Point at a vertex or an edge "
    "for its labels. Click two rim vertices for a token tour. Scroll to zoom."
)


def heading(scene: Scene) -> str:
    block = scene.inspected.block
    title = "Block {},{} to {},{}".format(*block.box)
    if scene.picked:
        return f"{title}: token tour"
    return (
        f"{title}: round {scene.turn.bundle - block.rim + 1} of {len(block.rounds)}" if scene.turn else title
    )


def step_sentence(scene: Scene) -> str:
    inspected, block = scene.inspected, scene.inspected.block
    if scene.tour:
        return _tour_sentence(scene, scene.tour)
    if len(scene.picked) == 2:
        return "Finding the tour…"
    if scene.picked:
        return (
            f"The token starts at {inspected.name(scene.picked[0])}: now click the rim vertex to send it to."
        )
    if scene.turn:
        return _round_sentence(inspected, scene.turn, scene.phase)
    rim, chords = vertices(block.rim, "rim"), counted(int(block.reaches.sum()), "edge")
    if scene.phase == Phase.START:
        return f"The circle graph has the block's {rim} and {chords}, one wherever a path joins two of them."
    if scene.phase == Phase.LAST:
        added = vertices(len(block.last.crossings), "crossing")
        return f"No gap-2+ chord is left, so the rest of the circle is output, and MakePlanar adds {added}."
    crossings = vertices(block.last.crossings.stop - 2 * block.rim, "crossing")
    return (
        f"With {vertices(len(block.rounds), 'bundle')}, {crossings} and {counted(len(block.edges), 'edge')}, "
        f"the gadget is plane and joins the same rim vertices as the circle graph's {chords}."
    )


def step_facts(scene: Scene) -> str:
    """The details that are shown in small type under a step's sentence."""
    inspected, turn = scene.inspected, scene.turn
    if scene.hops:
        return _edge_facts(inspected, scene.hops[-1].edge)
    if turn is None or not len(turn.lower):
        return ""
    lower = [inspected.name(vertex) for vertex in turn.lower]
    if scene.phase == Phase.SETS:
        upper = _abridged(map(inspected.name, turn.upper))
        return f"By rising index, towards the chord's tail:   Tˡ = ({_abridged(lower)})   Tᵘ = ({upper})"
    if scene.phase == Phase.LEVELS:
        pairs = (" / ".join(map(level_text, pair)) for pair in turn.levels.tolist())
        return "In-level / out-level, as ranks:   " + _abridged(
            map(": ".join, zip(lower, pairs, strict=True)), ";  "
        )
    return ""


def pointed_facts(scene: Scene, pointed: Pointed) -> str:
    inspected = scene.inspected
    if len(pointed.vertices) == 1:
        return _vertex_facts(inspected, pointed.vertices[0])
    one, other = pointed.vertices
    ways = [(one, other), (other, one)]
    if pointed.in_gadget:
        edges = [inspected.edge_between[way] for way in ways if way in inspected.edge_between]
        return "\n".join(_edge_facts(inspected, edge) for edge in edges)
    lines = []
    for tail, head in ways:
        paths = inspected.block.reaches[np.ix_(inspected.children(tail), inspected.children(head))].sum()
        if paths:
            why = f"it stands for {counted(int(paths), 'edge')} between their rim vertices"
            if max(tail, head) < inspected.rim:
                why = "a path in the block joins them; its label is 0→∞"
            lines.append(f"Circle edge {inspected.name(tail)} → {inspected.name(head)}: {why}.")
    return "\n".join(lines)


def _abridged(phrases: Iterable[str], between: str = ", ") -> str:
    """The phrases joined, with the middle of a long list left out."""
    every = list(phrases)
    if len(every) > _MOST_LISTED:
        every[_MOST_LISTED - 3 : -2] = [f"… {len(every) - _MOST_LISTED + 1:,} more …"]
    return between.join(every)


def _round_sentence(inspected: Inspected, turn: Round, phase: Phase) -> str:
    tail, head, bundle = map(inspected.name, (turn.tail, turn.head, turn.bundle))
    beneath = _abridged(map(inspected.name, turn.area.outline[1:-2]))
    if phase == Phase.CHORD:
        return f"{tail} → {head} is a lowest gap-2+ chord: its lower area holds {beneath}, and no such chord."
    if phase == Phase.SETS and len(turn.lower):
        return (
            f"The edges that cross the chord join Tˡ, {vertices(len(turn.lower), 'rim')} beneath it, "
            f"to Tᵘ, {len(turn.upper):,} above it."
        )
    if phase == Phase.SETS:
        return "No edge crosses the chord, so Tˡ and Tᵘ are empty."
    if phase == Phase.LEVELS and len(turn.lower):
        return (
            "Each vertex of Tˡ gets an in-level from the last vertex of Tᵘ that it reaches, "
            "and an out-level from the first that reaches it."
        )
    if phase == Phase.LEVELS:
        return "With Tˡ empty, there are no levels to give."
    if phase == Phase.BUNDLE:
        duty = (
            "the edges that crossed the chord now go through it"
            if len(turn.lower)
            else "has no edge to carry"
        )
        return f"The bundle vertex {bundle} replaces {beneath} on the circle, and {duty}."
    if not turn.area.crossings:
        return "No edges cross in the lower area, so MakePlanar has nothing to add."
    added = vertices(len(turn.area.crossings), "crossing")
    return (
        f"MakePlanar puts {added} where the lower area's edges meet, "
        "and the path function keeps a token from turning there."
    )


def _tour_sentence(scene: Scene, tour: Tour) -> str:
    inspected = scene.inspected
    start, goal = inspected.name(tour.start), inspected.name(tour.goal)
    if tour.hops is None:
        return f"No token gets from {start} to {goal}, just as no path in the block does."
    if not scene.hops:
        edges = counted(len(tour.hops), "edge")
        return f"A token starts at {start} with level ∞, and will get to {goal} along {edges}."
    index, before, (needed, after) = scene.hops[-1]
    edge = inspected.block.edges[index]
    head, level = inspected.name(edge.head), level_text(after)
    if edge.tail >= 2 * inspected.rim:
        move = f"The path function sends the token straight on to {head}, still at level {level}"
    else:
        move = (
            f"At level {level_text(before)} the token may use the label {level_text(needed)}→{level}, "
            f"and so comes to {head} at level {level}"
        )
    return move + (": the tour is complete." if edge.head == tour.goal else ".")


def _edge_facts(inspected: Inspected, index: int) -> str:
    edge = inspected.block.edges[index]
    tail, head = inspected.name(edge.tail), inspected.name(edge.head)
    labels = _abridged(f"{level_text(needed)}→{level_text(given)}" for needed, given in edge.labels)
    onward = "⊥, any edge may follow" if edge.next is None else f"on to {inspected.name(edge.next)}"
    return f"Edge {tail} → {head}.   Labels: {labels}.   Path function: {onward}."


def _vertex_facts(inspected: Inspected, vertex: int) -> str:
    block, name = inspected.block, inspected.name
    if vertex < block.rim:
        x, y = block.rim_cells[vertex] + block.box[:2]
        reached, reaching = int(block.reaches[vertex].sum()), int(block.reaches[:, vertex].sum())
        return (
            f"Rim vertex {name(vertex)} is the cell {x},{y}. It reaches {vertices(reached, 'other rim')} "
            f"(ringed), and is reached from {reaching:,}."
        )
    if vertex < 2 * block.rim:
        turn, children = block.rounds[vertex - block.rim], inspected.children(vertex)
        return (
            f"Bundle vertex {name(vertex)} was made on the chord {name(turn.tail)} → {name(turn.head)}, "
            f"and stands for {name(children[0])} to {name(children[-1])} (ringed)."
        )
    entering = (block.edges[index] for index in np.flatnonzero(inspected.ends[:, 1] == vertex))
    ways = ", ".join(f"from {name(edge.tail)} on to {name(edge.next or 0)}" for edge in entering)
    return f"Crossing vertex {name(vertex)}.   Path function: {ways}."
