"""The commands in each menu."""
