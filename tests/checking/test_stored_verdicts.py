"""A `Verdict` that a release pickled opens whole."""

import pickle
from base64 import b64decode

import pytest

import chipfit

CHIP = chipfit.parse("1 . 1 1 1 1")
# `pickle.dumps` at commit e4ca570, in base 64.
OPTIMAL = """
gASVwwEAAAAAAACMF2NoaXBmaXQubGlicmFyeS52ZXJkaWN0lIwHVmVyZGljdJSTlCmBlH2UKIwFYWRkZWSUSwGMBmJyb2tl
bpQpjARiZXN0lIwOY2hpcGZpdC5yZXN1bHSUjAZSZXN1bHSUk5QpgZROfZQojAZfYWRkZWSUSwGMBV9jaGlwlIwSY2hpcGZp
dC5tb2RlbC5jaGlwlIwEQ2hpcJSTlCmBlE59lCiMBl9idXNlc5RLAIWUhZSMBV9ncmlklIwBLpSFlIwHX3JhdGlvc5RLAUsB
hpRLAUsBhpSGlHWGlGKMB19sYXlvdXSUjAFXlIWUjAtfc3RhdGlzdGljc5R9lCiMB3NlY29uZHOURz8qNuLrHEMtjAZldmVu
dHOUXZR9lChoJEc/Gjbi6xxDLYwEa2luZJSMBmxheW91dJRoBUsBjAdtZXRob2RzlH2UjARmbG93lEsBc3VhjAhzZWFyY2hl
c5RdlHWMB19zdGF0dXOUjAdvcHRpbWFslIwMX3VwcGVyX2JvdW5klEsBdYaUYowRY2xhaW1zX2ltcG9zc2libGWUiYwNY2xh
aW1zX251bWJlcpSJjAlvYmplY3Rpb26UjACUdWIu
"""
LEGAL_ONLY = """
gASVgAAAAAAAAACMF2NoaXBmaXQubGlicmFyeS52ZXJkaWN0lIwHVmVyZGljdJSTlCmBlH2UKIwFYWRkZWSUSwGMBmJyb2tl
bpQpjARiZXN0lE6MEWNsYWltc19pbXBvc3NpYmxllImMDWNsYWltc19udW1iZXKUiYwJb2JqZWN0aW9ulIwAlHViLg==
"""
OBJECTION = """
gASVywAAAAAAAACMF2NoaXBmaXQubGlicmFyeS52ZXJkaWN0lIwHVmVyZGljdJSTlCmBlH2UKIwFYWRkZWSUSwCMBmJyb2tl
bpSMSGEganVkZ2Ugd291bGQgc2VlICd4JyB3aGVyZSBpdCBleHBlY3RzIG9ubHkgYSB3aG9sZSBudW1iZXIgb3IgaW1wb3Nz
aWJsZZSFlIwEYmVzdJROjBFjbGFpbXNfaW1wb3NzaWJsZZSJjA1jbGFpbXNfbnVtYmVylImMCW9iamVjdGlvbpRoB3ViLg==
"""


@pytest.mark.parametrize(
    ("stored", "given", "options", "truth"),
    [
        (OPTIMAL, ["W"], {}, (True, True)),
        (LEGAL_ONLY, ["W"], {"legal_only": True}, (True, None)),
        (OBJECTION, "x", {}, (False, False)),
    ],
    ids=["optimal", "legal only", "objection"],
)
def test_a_stored_verdict_equals_a_new_one(stored, given, options, truth):
    old = pickle.loads(b64decode(stored))
    new = chipfit.check(CHIP, given, **options)
    assert (old, str(old), old.objection) == (new, str(new), new.objection)
    assert (bool(old), old.correct) == truth
