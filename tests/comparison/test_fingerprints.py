import os
import subprocess
import sys

import pytest

from tests.lines import ROOT
from ualbp.comparison.fingerprints import rule_fingerprint

# Each defines a rule that depends on the number N in another way.
RULES = {
    "constant": "def rule(t, s, state): return N",
    "global": "WEIGHTS = {'a': [N]}\ndef rule(t, s, state): return WEIGHTS['a']",
    "helper": "def f(x): return f(x - 1) if x else N\nrule = lambda t, s, state: [f(x) for x in t]",
    "cached helper": "f = functools.cache(lambda: N)\ndef rule(t, s, state): return f()",
    "module": "m = types.ModuleType('m'); m.x = N\ndef rule(t, s, state): return m.x",
    "closure": "rule = (lambda by: lambda t, s, state: by)(N)",
    "default": "def rule(t, s, state, by=Fraction(N, 3)): return by",
    "partial": "rule = functools.partial(lambda t, s, state, by: by, by=N)",
    "array": "A = numpy.full(5000, 0.0); A[2500] = N\ndef rule(t, s, state): return A[t]",
    "declaration": "rule = ualbp.priority_rule(capacity=lambda state: N)(lambda t, s, state: 0)",
    "method": "class R:\n def score(self, t, s, state): return N\nrule = R().score",
    "instance": "class R:\n def __call__(self, *offer): return self.by\nrule = R(); rule.by = N",
}
IMPORTS = "import functools, types, numpy, ualbp; from fractions import Fraction\n"


@pytest.mark.parametrize("kind", RULES)
def test_the_fingerprint_follows_what_a_rule_depends_on(kind):
    def fingerprint(number, comment=""):
        names = {"__name__": "mine"}
        exec(comment + IMPORTS + RULES[kind].replace("N", number), names)
        return rule_fingerprint(names["rule"])

    assert fingerprint("1") == fingerprint("1", "# A comment changes nothing.\n")
    assert fingerprint("1") != fingerprint("2")


def test_fingerprints_are_the_same_in_every_process():
    code = (
        "from ualbp.comparison.contenders import contenders\n"
        "print([c.fingerprint for c in contenders(None)])\n"
        "print(contenders(lambda t, s, state: t in {'a', 'b', 'c'})[0].fingerprint)"
    )
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", code], cwd=ROOT, env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "12"
    )
    assert first == second
