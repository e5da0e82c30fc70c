"""One registry of actions, which feeds the menus, the toolbars and the shortcut sheet."""

import html
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from importlib import import_module

from PySide6.QtCore import QCoreApplication, QEventLoop, QObject, QSettings, Signal, SignalInstance
from PySide6.QtGui import QAction, QKeySequence

from engine.errors import Cancelled
from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.keys import KeyMap, Keys, for_this_system, native_words, shown
from gridreach_gui.core.workspace import Workspace

Gesture = tuple[str, str]  # keys or a mouse movement, and the effect


@dataclass
class _Binding:
    """One property of an action, and where its value comes from."""

    read: Callable[[], object]
    write: Callable[..., None]
    written: object = None


class Commands(QObject):
    listed = Signal(str, QAction)  # the path of a menu, such as "File/Export", and its new last entry

    def __init__(
        self, workspace: Workspace, jobs: Jobs, appearance: Appearance, settings: QSettings, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._jobs = jobs
        self._appearance = appearance
        self.keys = KeyMap(settings)
        self._actions: dict[str, QAction] = {}
        self._menus: dict[str, str] = {}
        self._bindings: list[_Binding] = []
        self._gestures: dict[str, list[Gesture]] = {}
        self.follow(workspace.changed)
        self.follow(appearance.changed)

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def all(self) -> list[QAction]:
        return list(self._actions.values())

    def menu_of(self, name: str) -> str:
        return self._menus[name]

    def by_menu(self) -> list[str]:
        """The commands' names, with those of one menu together."""
        menus = list(dict.fromkeys(menu.partition("/")[0] for menu in self._menus.values()))
        return sorted(
            self._menus,
            key=lambda name: (menus.index(self._menus[name].partition("/")[0]), self._menus[name]),
        )

    def add(
        self,
        name: str,
        text: str,
        run: Callable[[], object],
        *,
        menu: str,
        keys: str | Sequence[str] = (),
        icon: str = "",
        tip: str = "",
        enabled: Callable[[], object] | None = None,
        checked: Callable[[], object] | None = None,
        label: Callable[[], str] | None = None,
        keeps_gesture: bool = False,
        imports: Sequence[str] = (),
    ) -> QAction:
        """Register an action. Typing is committed before it runs, and a stroke too unless it `keeps_gesture`.

        `enabled`, `checked` and `label` are asked again after each command and each followed signal.
        `imports` names slow modules that `run` is the first to use. They are imported one at a time.
        """
        if name in self._actions:
            raise ValueError(f"there is already a command called {name!r}")
        action = self._actions[name] = QAction(text, self, checkable=checked is not None)
        self._menus[name] = menu
        action.setObjectName(name)
        action.setIconText(action.iconText())  # the short name stays when the text changes
        action.setStatusTip(native_words(tip))
        self.keys.defaults[name] = for_this_system([keys] if isinstance(keys, str) else keys)
        self._give_keys(name)
        if icon:
            self._appearance.set_icon(action, icon)
            action.setIconVisibleInMenu(checked is None)
        if enabled:
            self._bind(lambda: bool(enabled()), action.setEnabled)
        if checked:
            self._bind(lambda: bool(checked()), action.setChecked)
        if label:
            self._bind(label, action.setText)
        action.triggered.connect(partial(self._run, run, keeps_gesture, imports))
        self.listed.emit(menu, action)
        return action

    def rebind(self, keys: Mapping[str, Keys]) -> None:
        self.keys.choose(keys)
        for name in self._actions:
            self._give_keys(name)

    def list_again(self, name: str, menu: str) -> None:
        """Give a command an entry in a second menu."""
        self.listed.emit(menu, self[name])

    def separate(self, menu: str) -> None:
        separator = QAction(self)
        separator.setSeparator(True)
        self.listed.emit(menu, separator)

    def follow(self, signal: SignalInstance) -> None:
        """Bring the actions up to date whenever `signal` comes."""
        signal.connect(self._refresh)

    def describe(self, group: str, gestures: Sequence[Gesture]) -> None:
        """Put on the shortcut sheet what is not a command."""
        for keys, effect in gestures:
            self._gestures.setdefault(group, []).append((native_words(keys), native_words(effect)))

    def sheet(self) -> dict[str, list[Gesture]]:
        """Every gesture and every shortcut, by group."""
        groups = {group: list(gestures) for group, gestures in self._gestures.items()}
        for name, action in self._actions.items():
            for key in self.keys[name][:1]:
                groups.setdefault(self._menus[name].rpartition("/")[2], []).append(
                    (shown(key), action.iconText())
                )
        return groups

    def _give_keys(self, name: str) -> None:
        action, keys = self._actions[name], self.keys[name]
        action.setShortcuts([QKeySequence(key) for key in keys])
        heading = f"<b>{action.iconText()}</b>" + (f" &nbsp;{html.escape(shown(keys[0]))}" if keys else "")
        action.setToolTip(f"<nobr>{heading}</nobr>" + (f"<br>{tip}" if (tip := action.statusTip()) else ""))

    def _bind(self, read: Callable[[], object], write: Callable[..., None]) -> None:
        self._bindings.append(binding := _Binding(read, write, read()))
        write(binding.written)

    def _refresh(self) -> None:
        for binding in self._bindings:
            if (value := binding.read()) != binding.written:  # this runs at every step of a stroke
                binding.written = value
                binding.write(value)

    def _import(self, module: str) -> None:
        """A worker may import only the engine: PySide makes each class on its first import, with no lock."""
        if module in sys.modules:
            return
        if module.startswith("engine."):
            self._jobs.wait_for("Loading", lambda _monitor: import_module(module), kernels=())
        else:
            import_module(module)
            QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)

    def _run(
        self, run: Callable[[], object], keeps_gesture: bool, imports: Sequence[str], _checked: bool = False
    ) -> None:
        if keeps_gesture:
            self._workspace.commit_editors()
        else:
            self._workspace.settle()
        try:
            with suppress(Cancelled):
                for module in imports:
                    self._import(module)
                run()
        finally:
            for binding in self._bindings:
                binding.written = None  # Qt has toggled a switch by itself
            self._refresh()
