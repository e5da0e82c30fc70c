"""The widget that shows the grid, and what it does with the mouse and keys."""
