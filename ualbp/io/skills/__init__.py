"""From a skills matrix to a line's workers: its layout, then its cells. ``staffing`` has the steps.

Imports values, formats and table.
"""
