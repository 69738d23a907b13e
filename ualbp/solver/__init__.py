"""solve, check, what_if and explain, and the request that they share.

Imports everything from problem to io.
"""

import sys

from ualbp.solver import check, explain, what_if
from ualbp.solver.solve import solve as solve

# Results that were pickled by ualbp 0.1 look for their classes under these names.
sys.modules |= {"ualbp.checking": check, "ualbp.explanation": explain, "ualbp.crews": what_if}
