import sys
from random import Random

import alone
import hunt
import kinds
import measure
import pytest
import race
from chips import BITSLICED, SAMPLE
from measure import Run
from mutants import Mutant
from recipes import Recipe
from timing import Timing

import chipfit
from chipfit.generating.families import FAMILIES


@pytest.fixture(autouse=True)
def no_time_limits(monkeypatch):
    """The benchmark stops a process by the wall clock, which must not decide a test."""
    timed = measure._timed
    monkeypatch.setattr(
        measure, "_timed", lambda command, chip, _, env: timed(command, chip, 10**6, env)
    )


@pytest.fixture
def race_against(monkeypatch, tmp_path):
    def race_against(answer):
        (tmp_path / "sample-1.in").write_text(SAMPLE)
        monkeypatch.setattr(race, "run_peer", lambda *_: Run(answer, 1, 1))
        monkeypatch.setattr(sys, "argv", ["race.py", str(tmp_path)])
        race.main()

    return race_against


@pytest.mark.parametrize("answer", ["7", None])
def test_a_race_gives_its_tables(race_against, capsys, answer):
    race_against(answer)
    assert capsys.readouterr().out.count(", N = 5 (1) |") == 2  # speed and proofs


def test_it_fails_if_answers_differ(race_against):
    with pytest.raises(SystemExit, match="the answers differ"):
        race_against("impossible")


def test_every_family_is_raced_at_the_contest_size():
    raced = [family for kind in kinds.SEEDS[40] for family in kinds.FAMILIES[kind].split()]
    assert sorted(raced) == sorted(FAMILIES)


def test_a_search_that_is_run_alone_is_the_one_that_was_named(branches):
    assert alone.seconds_alone(BITSLICED, "sweep", 600) < float("inf")
    assert not branches


@pytest.mark.parametrize("start", [Recipe, Mutant])
def test_bred_chips_are_valid_and_follow_their_seed(start):
    def line(size):
        rng = Random(size)
        chips = [start.drawn(size, rng)]
        for _ in range(5):
            chips.append(chips[-1].changed(rng))
        return [chip.text for chip in chips]

    for size in 1, 2, 9, 40:
        assert all(map(chipfit.validate, line(size)))
        assert line(size) == line(size)
    assert len(set(line(40))) > 3


def test_a_hunt_climbs_to_its_aim_and_saves_the_chip(monkeypatch, tmp_path, capsys):
    """Here a chip is as slow as it is open, and the first one drawn is not yet late."""
    monkeypatch.setattr(hunt, "DRAWS_PER_START", 1)
    monkeypatch.setattr(hunt.Timer, "time", lambda _, text, __: Timing(open_part(text) / 0.75, "1"))
    monkeypatch.setattr(hunt.Hunt, "_is_over", lambda self: self.tries > 400)
    monkeypatch.setattr(hunt, "fastest_peer", lambda *_: ("scip", Run(None, 1, 1)))
    monkeypatch.setattr(sys, "argv", ["hunt", "--size=8", "--start=recipes", f"--out={tmp_path}"])
    hunt.main()
    assert (
        open_part((tmp_path / "recipes-8-1-1.in").read_text())
        >= 0.75
        > open_part(Recipe.drawn(8, Random(1)).text)
    )
    assert "| late and behind |" in capsys.readouterr().out


def open_part(text):
    return "".join(chipfit.parse(text).grid).count(".") / 64
