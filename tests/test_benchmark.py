import sys

import alone
import kinds
import pytest
import race
from chips import SAMPLE, SWEPT
from measure import Run

import chipfit
from chipfit.generating.families import FAMILIES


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
    assert alone.seconds_alone(chipfit.parse(SWEPT), "sweep", 600) < float("inf")
    assert not branches
