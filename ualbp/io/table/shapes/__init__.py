"""Shapes other than a row for each task. Each turns its own into that, and passes others on."""

from ualbp.io.table.shapes.blocks import unfolded

SHAPES = (unfolded,)
