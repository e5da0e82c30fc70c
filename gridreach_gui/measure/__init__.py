"""The public way to draw measurements from a script."""
