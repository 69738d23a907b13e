"""Files: tables through values, formats and table, in that order; JSON; and benchmark files.

Imports problem and plan.
"""
