"""What two-sided lines add to the search: a station is filled by a schedule.

Imports sweeps, on which it builds, and polish.
"""
