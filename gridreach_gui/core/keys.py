"""Which keys run which command: the defaults, what the user has changed, and what clashes."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QKeySequence

Keys = tuple[str, ...]  # in Qt's portable spelling, where Ctrl is a Mac's Command key and Meta its Control

_Key = Qt.Key
_MAC_SIGNS = {"Ctrl": "⌘", "Alt": "⌥", "Shift": "⇧", "Meta": "⌃"}
_MOVING = (_Key.Key_Left, _Key.Key_Right, _Key.Key_Up, _Key.Key_Down)
_MOVING_DIAGONALLY = (_Key.Key_Home, _Key.Key_End, _Key.Key_PageUp, _Key.Key_PageDown)
_KEPT_ALONE = {
    _Key.Key_Return: "clicks the tool",
    _Key.Key_Enter: "clicks the tool",
    _Key.Key_Escape: "abandons a stroke",
    _Key.Key_Space: "pans",
    _Key.Key_Tab: "moves between controls",
}


def _on_mac() -> bool:
    return sys.platform == "darwin"


def spelt(keys: Sequence[str]) -> Keys:
    """One spelling for each, without those that Qt does not know."""
    return tuple(dict.fromkeys(filter(None, (QKeySequence(key).toString() for key in keys))))


def for_this_system(keys: Sequence[str]) -> Keys:
    """macOS keeps Command+Tab for itself, and its programs change tabs with Control+Tab."""
    return spelt([re.sub(r"^Ctrl(?=\+.*[Tt]ab$)", "Meta", key) if _on_mac() else key for key in keys])


@cache  # Qt is slow to parse a key's name
def shown(key: str) -> str:
    return QKeySequence(key).toString(QKeySequence.SequenceFormat.NativeText)


def native_words(text: str) -> str:
    """A phrase that names modifier keys, as this system's keyboard labels them."""
    if not _on_mac():
        return text
    return re.sub(r"\b(Ctrl|Alt|Shift|Meta)\b\+?", lambda found: _MAC_SIGNS[found[1]], text)


def reserved_for(key: str, menus: Iterable[str]) -> str:
    """What a key that no command may have does, or else nothing."""
    if not _on_mac() and key in {f"Alt+{menu[0]}" for menu in menus}:
        return "opens a menu"
    pressed = QKeySequence(key)[0]  # type: ignore[index]
    if pressed.key() in _MOVING + _MOVING_DIAGONALLY:
        return "moves the cursor"
    return (
        _KEPT_ALONE.get(pressed.key(), "")
        if pressed.keyboardModifiers() == Qt.KeyboardModifier.NoModifier
        else ""
    )


def clashes(keys: Mapping[str, Keys]) -> dict[str, list[str]]:
    """Each key that several commands have, and their names. Qt would run none of them."""
    holders = defaultdict(list)
    for name, held in keys.items():
        for key in held:
            holders[key].append(name)
    return {key: names for key, names in holders.items() if len(names) > 1}


class KeyMap:
    """Only the user's changes are stored, so that a later version's new defaults still arrive."""

    def __init__(self, settings: QSettings) -> None:
        self._settings = settings
        self.defaults: dict[str, Keys] = {}
        settings.beginGroup("shortcuts")
        self._chosen = {name: spelt(str(settings.value(name)).split("\t")) for name in settings.childKeys()}
        settings.endGroup()

    def __getitem__(self, name: str) -> Keys:
        """A default gives way to the user's own choice of that key for another command."""
        if name in self._chosen:
            return self._chosen[name]
        taken = {key for keys in self._chosen.values() for key in keys}
        return tuple(key for key in self.defaults[name] if key not in taken)

    def choose(self, keys: Mapping[str, Keys]) -> None:
        for name, chosen in keys.items():
            if chosen == self.defaults[name]:
                self._chosen.pop(name, None)
                self._settings.remove(f"shortcuts/{name}")
            else:
                self._chosen[name] = chosen
                self._settings.setValue(f"shortcuts/{name}", "\t".join(chosen))
