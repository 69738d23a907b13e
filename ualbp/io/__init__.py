"""Files: tables through values, formats and table, in that order; skills; JSON; benchmarks.

Imports problem and plan, and the search to challenge a saved bound.
"""
