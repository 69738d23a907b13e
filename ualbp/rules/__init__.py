"""Priority rules: the paper's thirteen, and the registry that finds them and plugins alike.

Imports assigner, and of it only what a plugin could use.
"""

from ualbp.rules.critical_task import ctm_random_ties

__all__ = ["ctm_random_ties"]
