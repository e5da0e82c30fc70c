"""PlanarReach in small space, for `strict` and `planar`.

A level is dropped when the recursion leaves its separator, and is found again if it is needed. `search` is
the common part. `tours` runs it on the gadget graph, and `tiles` on the grid's own cells. `short_tours`
spares `tours` most of its rebuilding.
"""
