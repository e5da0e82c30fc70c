"""Changing the shortcuts. Clashes are shown, and cannot be saved."""

from PySide6.QtGui import QBrush, QColor, QFontMetrics, QKeySequence
from PySide6.QtWidgets import QKeySequenceEdit, QLineEdit, QTreeWidget, QTreeWidgetItem

from gridreach_gui.core.commands import Commands
from gridreach_gui.core.keys import Keys, clashes, reserved_for, shown, spelt
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.widgets import in_a_row, plain_label, push_button, restyle

_COLUMNS = ("Command", "Menu", "Shortcut", "Clash")
_KEYS, _CLASH = 2, 3
_PADDING = 20  # pixels, in a column


class RebindDialog(Dialog):
    def __init__(self, host: Host, commands: Commands) -> None:
        super().__init__(host, "Shortcuts", "Save")
        self._commands = commands
        self._alarm = QBrush(QColor(host.appearance.theme.bad))
        self._keys = {name: commands.keys[name] for name in commands.keys.defaults}
        self.search = QLineEdit(placeholderText="Find a command or a key", clearButtonEnabled=True)
        self.search.setAccessibleName(self.search.placeholderText())
        self.table = QTreeWidget()
        self.table.setAccessibleName("Commands")
        self.table.setRootIsDecorated(False)
        self.table.setUniformRowHeights(True)
        self.table.setHeaderLabels(_COLUMNS)
        self.rows = {
            name: QTreeWidgetItem(
                self.table, [commands[name].iconText(), commands.menu_of(name).replace("/", " › ")]
            )
            for name in commands.by_menu()
        }
        self.field = QKeySequenceEdit(maximumSequenceLength=1)
        self.field.setAccessibleName("New shortcut")
        label = plain_label("New &shortcut")
        label.setBuddy(self.field)
        self.remove = push_button("&None", lambda: self._set({self._current: ()}))
        defaults = commands.keys.defaults
        self.default = push_button("&Default", lambda: self._set({self._current: defaults[self._current]}))
        self.take = push_button("&Keep it for this one", self._take)
        self.remark = plain_label(role="muted", wrap=True)
        self.remark.setMinimumHeight(self.take.sizeHint().height() + 4)
        editing = in_a_row(label, self.field, self.remove, self.default, grows=self.field)
        clash = in_a_row(self.remark, self.take, grows=self.remark)
        self.lay_out(self.search, self.table, editing, clash, grows=self.table)
        self.search.textChanged.connect(lambda: self._filter(searching=True))
        self.table.currentItemChanged.connect(self._refresh)
        self.table.itemClicked.connect(lambda: self.field.setFocus())
        self.field.editingFinished.connect(self._record)
        self.reset = self.add_button("Restore &all defaults", lambda: self._set(defaults), apart=True)
        self.accepted.connect(lambda: commands.rebind(self._keys))
        self.table.setCurrentItem(next(iter(self.rows.values())))
        self.search.setFocus()
        self.resize(760, 600)

    @property
    def _current(self) -> str:
        return list(self.rows)[max(self.table.currentIndex().row(), 0)]

    def _record(self) -> None:
        if not (keys := spelt([self.field.keySequence().toString()])):
            return
        self.field.setKeySequence(QKeySequence())
        self.table.setFocus()  # or else Enter and Esc would be recorded too
        menus = {self._commands.menu_of(name).partition("/")[0] for name in self.rows}
        if use := reserved_for(keys[0], menus):
            self._say(f"{shown(keys[0])} {use}, so no command can have it.", alarming=True)
        else:
            self._set({self._current: keys})

    def _take(self) -> None:
        """Settle a clash by removing the current command's keys from every other command."""
        ours = self._keys[self._current]
        others = {name: tuple(key for key in keys if key not in ours) for name, keys in self._keys.items()}
        self._set(others | {self._current: ours})

    def _set(self, keys: dict[str, Keys]) -> None:
        self._keys.update(keys)
        self._refresh()

    def _refresh(self) -> None:
        clashing, plain, bold = clashes(self._keys), self.table.font(), self.table.font()
        bold.setBold(True)
        for name, row in self.rows.items():
            rivals = [other for key in self._keys[name] for other in clashing.get(key, ()) if other != name]
            row.setText(_KEYS, "   ".join(map(shown, self._keys[name])))
            row.setText(_CLASH, f"Also {self._titles(rivals)}" if rivals else "")
            row.setFont(_KEYS, plain if self._keys[name] == self._commands.keys.defaults[name] else bold)
            for column in range(len(_COLUMNS)):
                row.setForeground(column, self._alarm if rivals else QBrush())
        for column in range(_CLASH):  # Qt's own fitting would ask the style sheet about every cell
            texts = {_COLUMNS[column], *(row.text(column) for row in self.rows.values())}
            metrics = QFontMetrics(bold if column == _KEYS else plain)
            self.table.setColumnWidth(column, max(map(metrics.horizontalAdvance, texts)) + _PADDING)
        reports = [
            f"{shown(key)} is the shortcut of {self._titles(names)}." for key, names in clashing.items()
        ]
        self._say(" ".join(reports[:2]) or "Click a command, and press its new keys.", alarming=bool(reports))
        self.take.setVisible(any(self._current in names for names in clashing.values()))
        self.accept_button.setEnabled(not clashing)
        self._filter(searching=False)

    def _filter(self, searching: bool) -> None:
        """Commands that clash stay listed, and so does one whose keys are being changed."""
        wanted = self.search.text().casefold().strip()
        for row in self.rows.values():
            found = any(wanted in row.text(column).casefold() for column in range(_CLASH))
            being_changed = row is self.rows[self._current] and not searching
            row.setHidden(not (found or being_changed or row.text(_CLASH)))
        listed = [row for row in self.rows.values() if not row.isHidden()]
        for control in (self.field, self.remove, self.default):
            control.setEnabled(bool(listed))
        if listed and self.rows[self._current].isHidden():
            self.table.setCurrentItem(listed[0])

    def _say(self, text: str, alarming: bool) -> None:
        self.remark.setText(text)
        restyle(self.remark, "role", "warning" if alarming else "muted")

    def _titles(self, names: list[str]) -> str:
        return " and ".join(f"“{self._commands[name].iconText()}”" for name in dict.fromkeys(names))
