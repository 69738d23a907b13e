"""Why a plan's bounds hold. Like the validator, this shares no code with the solvers.

A bound is a claim. The arguments for it are tried from the simplest on, when somebody asks, and
only if none holds does the proof fall back on what the search handed over.
"""

from ualbp.plan.ground import Ground
from ualbp.plan.plan import Plan
from ualbp.plan.proof.arguments import Argument, simplest_argument, weighed
from ualbp.plan.proof.claims import Claim, claims_of
from ualbp.plan.proof.packings import packings_of
from ualbp.problem import Problem


def proof_text(plan: Plan) -> str:
    """Return :attr:`Plan.proof`."""
    return joined(arguments_of(plan))


def arguments_of(plan: Plan) -> dict[str, Argument]:
    """Return the argument for each bound that a plan has, by the bound's name."""
    return {
        claim.about: simplest_argument(claim) or _from_ground(claim, claim.ground)
        for claim in claims_of(plan)
    }


def joined(arguments: dict[str, Argument]) -> str:
    """Return the arguments as one text."""
    texts = (each.text[0].upper() + each.text[1:] for each in arguments.values())
    return " ".join(texts) or "No lower bound above 0 is known."


def _from_ground(claim: Claim, ground: Ground | None) -> Argument:
    no_plan = f"no plan with {claim.denied}"
    if ground is None:
        return Argument(f"the plan came with the claim that there is {no_plan}, but with no proof.")
    if ground.kind == "file":
        return Argument(
            f"the saved file claims that there is {no_plan}, with no proof that could be checked."
        )
    if ground.weights:
        return weighed(claim, packings_of(claim)[0], ground.weights, _terms(claim.problem))
    if ground.kind == "precedence":
        allowed = ", given the allowed stations" * bool(claim.problem.allowed_stations)
        return Argument(
            f"there is {no_plan}: some task would have no place between the work that must come "
            f"before it and the work that must follow{allowed}."
        )
    return Argument(f"an exhaustive search found {no_plan}.")


def _terms(problem: Problem) -> str:
    """Name what, besides time, a weighting from the search may rely on."""
    terms = {
        "the margins": problem.confidence,
        "the cap on overload": problem.max_overload,
        "the limits": problem.limits or None,
        "the machines": problem.max_machines,
    }
    names = [name for name, setting in terms.items() if setting is not None]
    return f"given {' and '.join(names)}, " if names else ""
