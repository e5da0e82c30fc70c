"""The editor's state and its work. Nothing here makes a widget: it asks the user through `Prompts`."""
