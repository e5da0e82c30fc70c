"""Finding a maze in a picture that is not simply its cells: a page, a photograph, or a smoothed copy.

`ink` measures how much each pixel looks like wall, and `outline` finds the maze among what is drawn. `search`
tries the ways to do both, and says how sure it is. `applying`, which the reader calls, puts the
result on the picture's cells.
"""
