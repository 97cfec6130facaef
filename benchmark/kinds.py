"""The generated chips of the benchmark: the first seeds of each family, and some slow medleys.

python benchmark/kinds.py FOLDER [--quick]    writes them to FOLDER/KIND-SIZE/
"""

from __future__ import annotations

import sys
from pathlib import Path

FAMILIES = {  # the families that make up each kind of chip
    "random": "bare free diagonal permutation single pair mixed starved wide",
    "cover": "cover",
    "rings": "rings",
    "blocks": "planes cliques flawed bridged",
    "circulant": "circulant",
    "deep": "deep",
    "medley": "medley",
    "shaped": "shaped",
    "heat": "heat heat-diagonal",
}
SEEDS = {  # by size and kind: how many seeds are drawn from each of the kind's families
    40: {
        "random": 3,
        "cover": 5,
        "rings": 5,
        "blocks": 3,
        "circulant": 5,
        "deep": 15,
        "medley": 100,
        "shaped": 40,
        "heat": 5,
    },
    126: {"random": 1, "cover": 5, "rings": 5, "blocks": 2, "shaped": 20, "medley": 20},
    200: {"medley": 40},
    400: {"random": 1, "cover": 5, "rings": 5, "shaped": 5, "medley": 40},
}

# The seeds of slow medleys, by size. ablate.py needs them: many parts help only a long search.
SLOW_MEDLEYS = {
    40: [158, 395, 564, 1528, 1694, 2040, 2405, 3266, 3643],
    100: [59, 87, 133],
    200: [17, 18, 47],
}


def write_chips(folder: Path, *, quick: bool) -> None:
    """Write the chips to subfolders of `folder`.

    With `quick`, use a tenth of the seeds, and leave out the random chips at N = 400.
    """
    import chipfit

    for size, kinds in SEEDS.items():
        for kind, seeds in kinds.items():
            if quick and (kind, size) == ("random", 400):
                continue
            place = folder / f"{kind}-{size}"
            place.mkdir()
            for family in FAMILIES[kind].split():
                for seed in range(1, 1 + (max(seeds // 10, 1) if quick else seeds)):
                    text = chipfit.generate(size, seed, family)
                    (place / f"{family}-{seed:03}.in").write_text(text)
    place = folder / "slow-medley"
    place.mkdir()
    for size, seeds in SLOW_MEDLEYS.items():
        for seed in seeds[: 1 if quick else None]:
            (place / f"{size}-{seed}.in").write_text(chipfit.generate(size, seed, "medley"))


if __name__ == "__main__":
    write_chips(Path(sys.argv[1]), quick="--quick" in sys.argv)
