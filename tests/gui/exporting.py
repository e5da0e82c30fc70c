"""Working the export dialog."""

from PySide6.QtWidgets import QCheckBox, QComboBox

from gridreach_gui.views.export.dialog import ExportDialog


def choose(user, **choices):
    """Set the form's fields, by their names, and wait for the preview."""
    dialog = user.dialog(ExportDialog)
    for name, value in choices.items():
        field = getattr(dialog.form, name)
        assert field.isVisible()
        if isinstance(field, QComboBox):
            (index,) = [index for index in range(field.count()) if value in field.itemText(index)]
            field.setCurrentIndex(index)
        elif not isinstance(field, QCheckBox):
            field.setValue(value)
        elif field.isChecked() != value:
            user.push(field)
    user.until(lambda: dialog.is_current)
    return dialog


def finish(user, path, **choices):
    dialog = choose(user, **choices)
    user.picks(path)
    user.push(dialog.accept_button)
    return dialog
