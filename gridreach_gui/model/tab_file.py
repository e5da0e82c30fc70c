"""The file behind a tab: how it was read, which version the user saw, and whether the disk still has that."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.grid import Cell
from gridreach_gui.model.notice import Notice
from gridreach_gui.model.stamps import Stamp, Status

if TYPE_CHECKING:
    from engine.formats.original import Original


class FileState(Enum):
    """In any state but IN_STEP the tab may be the only copy, so it is autosaved and closing it asks first."""

    IN_STEP = auto()  # the disk holds what the tab last read or wrote
    CHANGED = auto()  # it holds something else, which was not loaded because the tab has changes of its own
    MISSING = auto()
    UNREADABLE = auto()


@dataclass(frozen=True)
class TabFile:
    """Opening, saving and watching each hand the document a new one of these."""

    path: Path
    saves_in_place: bool = True  # if not, Save asks for another name
    options: Mapping[str, Any] = field(default_factory=dict)  # the reader's
    # The digest of every file that was read, such as a ROS map and its picture. Empty if they are not known.
    digests: Mapping[Path, str] = field(default_factory=dict)
    # The files to watch, as they were at the last look. While these hold, nothing needs reading.
    statuses: Mapping[Path, Status | None] = field(default_factory=dict)
    state: FileState = FileState.IN_STEP
    notice: Notice = field(default_factory=Notice)  # that tells the user of the state
    original: "Original | None" = None  # the form that Save keeps. With None, it is taken from the disk

    @property
    def is_native(self) -> bool:
        return self.path.suffix.lower() == ".gridreach"

    @property
    def loose_ends(self) -> dict[str, Cell | None]:
        """Of "source" and "target", those that the file has no place for, with the cells that it implies."""
        return dict(self.original.loose_ends) if self.original else {}

    def in_step_with(self, stamps: Mapping[Path, Stamp]) -> "TabFile":
        """After these versions were read or written."""
        digests = {path: stamp.digest for path, stamp in stamps.items()}
        statuses = {path: stamp.status for path, stamp in stamps.items()}
        return replace(self, digests=digests).found(FileState.IN_STEP, statuses)

    def found(
        self, state: FileState, statuses: Mapping[Path, Status | None], culprit: str = "", reason: str = ""
    ) -> "TabFile":
        """After a look at the disk. `culprit` is the file that differs, and `reason` the reader's error."""
        changed = f"{culprit} has changed on disk, and this tab"
        notices = {
            FileState.IN_STEP: Notice(),
            FileState.CHANGED: Notice(f"{changed} has unsaved changes.", ("open-saved", "revert", "save-as")),
            FileState.MISSING: Notice(
                f"{culprit} was deleted or moved. This tab still has the grid.", ("save-as",)
            ),
            FileState.UNREADABLE: Notice(f"{changed} keeps what it had. {reason}", ("save-as",)),
        }
        return replace(self, state=state, statuses=statuses, notice=notices[state])
