"""Meanings: each makes a grid of a `Table`, or of a drawing whose walls stand between its cells."""
