"""Values that are worked out from a tab in the background, such as its drainage or its gadgets' picture."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar, TypeVarTuple

from engine.grid import Cell, NamedQuestion
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from gridreach_gui.model.answer import Answer, Arrows

Value = TypeVar("Value")
Inputs = TypeVarTuple("Inputs")


class Derived(Generic[Value]):
    """How to work out one value. `core.deriver.Deriver` does so while the value is wanted.

    `inputs(basis)` picks what the value depends on, or is None where it does not apply. A worker calls
    `work(*inputs, monitor)`, which sees nothing else. So the value holds for as long as its inputs are equal.
    """

    def __init__(
        self,
        title: str,
        inputs: Callable[["Basis"], tuple[*Inputs] | None],
        work: Callable[[*Inputs, Monitor], Value],
        kernels: Sequence[str] = (),
        cost: Callable[[tuple[int, ...]], Cost] | None = None,
        *,
        lingers: bool = False,
        with_verdict: bool = False,
        cost_of_inputs: Callable[[*Inputs], Cost] | None = None,
    ) -> None:
        self.title = title  # for the status bar
        self.inputs: Callable[[Basis], tuple[Any, ...] | None] = inputs
        self.work: Callable[..., Value] = work
        self.kernels = kernels
        self.cost = cost  # given the grid's shape
        self.cost_of_inputs: Callable[..., Cost] | None = cost_of_inputs  # where the shape does not tell
        self.lingers = lingers  # after an edit, the old value is shown until the new one is ready
        self.with_verdict = with_verdict  # on a small grid the solve works it out too, so that nothing blinks


class Known(NamedTuple):
    """A derived value, with what it was worked out from."""

    inputs: tuple[Any, ...]
    shape: tuple[int, ...]  # of the grid
    value: Any


class KeptRoute(NamedTuple):
    """Which of a puzzle's solutions its maker means to keep. By default it is a shortest one."""

    via: tuple[Cell, ...] | None = None  # cells that it passes, in order
    longest: bool = False


@dataclass(frozen=True)
class Basis:
    """A tab at one moment: all that a derived value may depend on."""

    arrows: Arrows
    source: Cell | None
    target: Cell | None
    questions: tuple[NamedQuestion, ...]
    block_size: int | None
    answer: Answer | None
    known: dict[Derived[Any], Known]
    probe: Cell | None = None
    kept_route: KeptRoute = field(default_factory=KeptRoute)

    def current(self, derived: Derived[Value]) -> Value | None:
        """The value for these very inputs, or None."""
        known = self.known.get(derived)
        return known.value if known and known.inputs == derived.inputs(self) else None

    def shown(self, derived: Derived[Value]) -> Value | None:
        """The current value, or else an old one that lingers and still fits the grid."""
        known = self.known.get(derived)
        if known and derived.lingers and known.shape == self.arrows.shape and derived.inputs(self):
            value: Value = known.value
            return value
        return self.current(derived)

    def missing_inputs(self, derived: Derived[Any]) -> tuple[Any, ...] | None:
        """Those of a value that applies and is yet to be worked out, or else None."""
        return derived.inputs(self) if self.current(derived) is None else None
