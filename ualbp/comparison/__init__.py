"""Many rules on many problems: the paper's Tables IV and V for any study.

Imports solver, io and report.
"""
