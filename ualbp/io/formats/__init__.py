"""From bytes to sheets of cells, with one file for each format.

Imports values.
"""
