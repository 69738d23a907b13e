"""From sheets to a problem. ``pipeline.read_sheets`` has the steps.

Imports values and formats.
"""
