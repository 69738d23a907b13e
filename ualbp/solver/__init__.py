"""solve, check, what_if and explain, and the request that they share.

Imports everything from problem to io.
"""

from ualbp.solver.solve import solve

__all__ = ["solve"]
