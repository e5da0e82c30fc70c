"""A ball: the first vertices of a breadth-first search of H. It has room for O(√m) of the m vertices.

Its user takes `status.dart`, may add that dart's head, and calls `advance`, until the dart is NONE.
"""

from typing import NamedTuple

from engine.arrays import NONE, Array, status_of
from engine.paper.circle.rim import around
from engine.paper.separator.curves import STAGE
from engine.paper.separator.proved.cycle import Cycle, new_hash_table, position_of, slot_for
from engine.paper.separator.proved.triangulation import Triangles, Triangulation, head, turn, twin
from engine.runtime.jit import inlined, subkernel

FAR = 1 << 30
# A member was reached from the member `parent` by `dart`, whose twin is `back`. `slot` is in the hash table.
_MEMBER = "name", "depth", "parent", "dart", "back", "slot"
_STATUS = status_of(
    "count",
    "first_dart",  # of the darts that leave member 0
    "last_neighbour",  # the head of the last of them, or NONE if they go all the way round
    "member",  # whose darts are being gone through
    "dart",
    "radius",  # only members nearer than this are gone through
    "score",  # of the best vertex that has been found, which `found_vertex` gives
)


class Ball(NamedTuple):
    members: Array  # nearest first. The last is not a member, but the vertex that was found
    table: Array
    status: Array


def new_ball(triangulation: Triangulation, room: int) -> Ball:
    return Ball(
        triangulation.array("ball", room + 1, *_MEMBER),
        new_hash_table(triangulation, room),
        triangulation.meter.array(STAGE, "status", 1, _STATUS),
    )


@subkernel
def inward_darts(cycle: Cycle, vertex: int) -> tuple[int, int]:
    """A vertex's first dart and last neighbour. From the cycle, only edges of the closed inside count."""
    position = position_of(cycle, vertex)
    if position == NONE:
        return vertex, NONE
    return cycle.steps[position].dart, cycle.steps[around(position - 1, cycle.status[0].length)].name


@inlined
def next_dart(h: Triangles, dart: int, first_dart: int, last_neighbour: int) -> int:
    """The one after `dart` among a vertex's darts, or NONE."""
    return NONE if head(h, dart) == last_neighbour or turn(h, dart) == first_dart else turn(h, dart)


@subkernel
def begin_ball(ball: Ball, cycle: Cycle, vertex: int) -> None:
    status, centre = ball.status[0], ball.members[0]
    for index in range(status.count):
        ball.table[ball.members[index].slot] = NONE
    centre.name, centre.slot = vertex, slot_for(ball.table, ball.members, vertex)
    ball.table[centre.slot], ball.members[found_vertex(ball)].name = 0, NONE
    status.first_dart, status.last_neighbour = inward_darts(cycle, vertex)
    status.count, status.radius, status.score = 1, FAR, 0
    rewind(ball)


@inlined
def is_around(ball: Ball, vertex: int) -> bool:
    return bool(ball.status[0].count and ball.members[0].name == vertex)


@inlined
def rewind(ball: Ball) -> None:
    ball.status[0].member, ball.status[0].dart = 0, ball.status[0].first_dart


@inlined
def advance(h: Triangles, ball: Ball) -> None:
    status = ball.status[0]
    first, last = ball.members[status.member].name + 0, NONE
    if status.member == 0:
        first, last = status.first_dart, status.last_neighbour
    status.dart = next_dart(h, status.dart, first, last)
    if status.dart == NONE:
        status.member += 1
        if status.member < status.count and ball.members[status.member].depth < status.radius:
            status.dart = ball.members[status.member].name


@inlined
def depth_of_head(ball: Ball) -> int:
    """The length of the search's path that ends with the present dart."""
    return int(ball.members[ball.status[0].member].depth + 1)


@inlined
def add_head(h: Triangles, ball: Ball) -> bool:
    """Make the present dart's head a member, if it is not one. Returns False if there is no room."""
    status = ball.status[0]
    slot = slot_for(ball.table, ball.members, head(h, status.dart))
    if ball.table[slot] == NONE:
        if status.count == found_vertex(ball):
            return False
        note_head(h, ball, status.count)
        ball.table[slot], ball.members[status.count].slot = status.count, slot
        status.count += 1
    return True


@inlined
def note_head(h: Triangles, ball: Ball, index: int) -> None:
    status, member = ball.status[0], ball.members[index]
    member.name, member.depth, member.parent = head(h, status.dart), depth_of_head(ball), status.member
    member.dart, member.back = status.dart, twin(h, status.dart)


@inlined
def found_vertex(ball: Ball) -> int:
    """Its index in `members`. Its name is NONE until one is found."""
    return len(ball.members) - 1
