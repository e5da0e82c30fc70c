"""Documents on disk: opening, saving and autosaving."""
