"""Shapes other than a row and an id for each task. Each turns its own into that.

SHAPES act on a table as it was found, and ROW_SHAPES on its tasks once the columns' roles are
known. A yamazumi sheet has no header for its times, so ``task_sheet`` looks for it separately.
"""

from ualbp.io.table.shapes.blocks import unfolded
from ualbp.io.table.shapes.repeated_names import numbered
from ualbp.io.table.shapes.row_for_each_link import gathered

SHAPES = (unfolded,)
ROW_SHAPES = (gathered, numbered)
