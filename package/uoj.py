"""A zip for UOJ and its forks: the tests, the samples and problem.conf, with no folders."""

from __future__ import annotations

from problem import Files, Test, encoded, numbered, samples

from chipfit.judging.problem import MEGABYTES, NUMBERS, POINTS, SECONDS

PREFIX = "chip"


def files(tests: list[Test]) -> Files:
    """Return the contents of the zip, by path.

    The samples become UOJ's extra tests, which it runs after all the others.
    """
    extra = samples()
    texts = {f"{PREFIX}{name}": text for name, text in numbered(tests).items()}
    texts |= {f"ex_{PREFIX}{name}": text for name, text in numbered(extra).items()}
    return encoded(texts | {"problem.conf": _config(tests, len(extra))})


def _config(tests: list[Test], extra: int) -> str:
    """Return problem.conf, for these secret `tests` and a number of `extra` ones."""
    settings = {
        "use_builtin_judger": "on",
        "use_builtin_checker": "wcmp",  # ncmp refuses the word `impossible`
        "n_tests": len(tests),
        "n_ex_tests": extra,
        "n_sample_tests": extra,
        "input_pre": PREFIX,
        "input_suf": "in",
        "output_pre": PREFIX,
        "output_suf": "out",
        "time_limit": SECONDS,
        "memory_limit": MEGABYTES,
        "n_subtasks": len(POINTS),
    }
    for subtask, number in NUMBERS.items():  # a subtask's tests are consecutive
        settings[f"subtask_end_{number}"] = sum(NUMBERS[test.subtask] <= number for test in tests)
        settings[f"subtask_score_{number}"] = POINTS[subtask]
    return "".join(f"{key} {value}\n" for key, value in settings.items())
