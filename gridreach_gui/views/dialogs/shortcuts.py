"""The sheet of shortcuts, made from the commands themselves."""

import html
from collections.abc import Callable

from PySide6.QtWidgets import QTextBrowser

from gridreach_gui.core.commands import Gesture
from gridreach_gui.views.dialogs.base import Dialog, Host

_COLUMNS = 3


class ShortcutSheet(Dialog):
    def __init__(self, host: Host, groups: dict[str, list[Gesture]], rebind: Callable[[], object]) -> None:
        super().__init__(host, "Keyboard and mouse", reject="Close")
        key_style = f"color: {host.appearance.theme.accent}; padding-right: 10px; white-space: nowrap"
        columns: list[list[str]] = [[] for _ in range(_COLUMNS)]
        for title, entries in groups.items():
            rows = min(columns, key=len)
            rows.append(
                f"<tr><td colspan=2 style='padding: 10px 0 3px 0'><b>{html.escape(title)}</b></td></tr>"
            )
            for keys, effect in entries:
                key_cell = f"<td style='{key_style}'>{html.escape(keys)}</td>"
                rows.append(f"<tr>{key_cell}<td>{html.escape(effect)}</td></tr>")
        self.sheet = QTextBrowser()
        self.sheet.setAccessibleName("Shortcuts")
        self.sheet.setFrameShape(QTextBrowser.Shape.NoFrame)
        cells = "".join(
            f"<td style='padding: 0 10px'><table>{''.join(rows)}</table></td>" for rows in columns
        )
        self.sheet.setHtml(f"<table width='100%'><tr>{cells}</tr></table>")
        self.lay_out(self.sheet)
        self.change = self.add_button("Change shortcuts…", self.close, apart=True)
        self.change.clicked.connect(lambda: rebind())
        self.resize(1060, 660)
