"""Many rules on many problems: the paper's Tables IV and V for any study.

Imports solver, io and report.
"""

from ualbp.comparison.result import Comparison
from ualbp.comparison.study import compare

__all__ = ["Comparison", "compare"]
