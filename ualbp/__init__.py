"""Balance U-shaped assembly lines: fewest stations, with a proof, evenly loaded."""

from importlib.metadata import version as _version

from ualbp.assigner.rule import priority_rule
from ualbp.assigner.state import State
from ualbp.errors import (
    InfeasibleError,
    InputError,
    InvalidPlanError,
    MissingExtraError,
    NoPlanFoundError,
    RuleError,
    UalbpError,
)
from ualbp.explanation import Explanation, Step, explain
from ualbp.plan import Move, Plan, Station
from ualbp.problem import Problem
from ualbp.quantities import takt_time
from ualbp.rules.registry import available_rules
from ualbp.solver import solve
from ualbp.validation import validate

__version__ = _version("ualbp")
