"""Keeping each answer up to date, off the window's thread."""
