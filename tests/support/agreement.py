"""Helpers that check each engine's answer against its proof and against a reference."""

from reference import is_legal

import chipfit

READINGS = ["free", "zero"]  # the two meanings of an empty bus


def answer(text, empty_bus="free"):
    """Return the answer on which both engines agree, after checking their layouts and proofs."""
    chip = chipfit.parse(text, empty_bus=empty_bus)
    results = {engine: chipfit.solve(chip, engine=engine) for engine in ("simplex", "highs")}
    for engine, result in results.items():
        assert chipfit.verify(chip, chipfit.prove(chip, engine=engine)) == result, text
        if result.status == "optimal":
            assert is_legal(text, result.layout, empty_bus)
            assert "".join(result.layout).count("W") == result.added == result.upper_bound
    assert str(results["simplex"]) == str(results["highs"])
    return str(results["simplex"])


def agreed_answers(texts, reference, empty_bus):
    """Return the answer for each chip, after checking that `reference` gives the same."""
    answers = []
    for text in texts:
        answers.append(answer(text, empty_bus))
        assert answers[-1] == reference(text, empty_bus), text
    return answers


def mostly_positive(answers):
    """Return whether most answers add a component, which shows the chips are not trivial."""
    return 2 * sum(answer not in ("0", "impossible") for answer in answers) > len(answers)


def verify_steps(text, steps, empty_bus="free", *, version):
    """Verify a proof of that version whose `steps` are separated by semicolons."""
    proof = f"chipfit proof {version}; {steps}".replace("; ", "\n")
    return chipfit.verify(chipfit.parse(text, empty_bus=empty_bus), proof)
