"""The problem's limits and points, as an online judge applies them."""

SECONDS = 1  # of processor time for one test
MEGABYTES = 512
MEGABYTE = 1 << 20  # bytes
MAX_MEMORY_BYTES = MEGABYTES * MEGABYTE

POINTS = {"small": 5, "no-buses": 45, "diagonal": 20, "any": 30}  # by subtask
NUMBERS = {subtask: number for number, subtask in enumerate(POINTS, 1)}  # as in the statement
FULL_MARKS = sum(POINTS.values())
