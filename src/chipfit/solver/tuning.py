"""Every value that affects only speed, and why it is what it is. None can change an answer.

`benchmark/parts.py` measures many of them by turning them off. Hunt after changing any.
"""

# ---- Work. A unit is a few statements on one item: about a microsecond of CPython 3.11, to within
# ---- a factor of two or three. The rates make `chipfit -v` show alike seconds for alike work.

LOADING_WORK = 3_000  # for the submission to compile a search
FLOW_WORK_PER_LINE = 30  # to fill the chip at given counts, and to find what stands in the way
LISTING_WORK_PER_PICK = 20  # to list and order the picks
TABLE_NODE_WORK = 25
BITSLICED_STEPS_PER_PICK = 30  # for each goal; a rung of a ladder is one step
BITSLICED_LANES_PER_WORK = 7_500  # in one step
TABU_ENTRIES_PER_WORK = 4  # in the columns' gains and losses
TABLEAU_WORK_PER_LINE = 0.45  # a pivot reads each row and column
TABLEAU_ENTRIES_PER_WORK = 95  # in the rows that it changes
BATCH_ROUND_WORK = 200  # for NumPy's calls, however few cases are active
BATCH_ENTRIES_PER_WORK = 750
REVISED_WORK_PER_UPDATE = 0.14  # of an entry of the inverse, or of a pivot row
REVISED_WORK_PER_READ = 0.03
ACCELERATOR_WORK = 100_000  # to load NumPy, or HiGHS with it
HIGHS_PIVOT_WORK_PER_LINE = 0.15
ACCELERATOR_BYTES = 320 << 20  # of address space: NumPy 1.19 can crash with 275 MB to spare

# ---- Turns.

TURN_WORK = 1_000  # work; long enough that choosing whose turn it is costs nothing to speak of
HEAD_START_WORK_PER_LINE = (
    130  # for each line, before a second search is even loaded: most chips need less
)
MIN_TIME_SHARE, MAX_TIME_SHARE = 0.05, 6.0  # branching over counts has 1
SLOT_ROOT_TIME_SHARE = (
    0.4  # of the slots: with less, a batch holds up a chip that only they can settle
)
BATCH_TIME_SHARE = 4  # less than the batch's gain, so that a chip which suits a rival loses little
TREE_HALF_LIFE = 50_000  # where a relaxation suits, a few branches end it; and NumPy costs more
MULTICOVER_HALF_LIFE = 500_000  # tables and sweeps win late, if at all
SHORT_HALF_LIFE = 5_000  # what the counts' root or the swaps can do, they mostly do soon
PICKS_BREAK_EVEN = 250  # the sweep's guess is 1 at this many picks times the mean need
DOUBLINGS_BREAK_EVEN = 20  # the tables' is 1 if their search should double so often
OVERLAP_BREAK_EVEN = (
    1.5  # the slots' is 1 at so many unlike rows to a column: tall chips have about 1
)
NODE_COST_LINES = 80  # with more, a node costs more, so half-lives grow with N squared
BRANCHES_BREAK_EVEN = 10  # and at most 1 after so many branches: shaped chips seldom need more
GAP_BREAK_EVEN = 40  # the swaps' floor is 1 where the best layout is so far below the bound
SUITABILITY_EXPONENT = 3  # the power by which the sweep's and the slots' guesses move away from 1
MAX_PICKS_PER_LINE = 2  # with more, counts are large and rounding them loses little

# ---- Linear searches.

TOTAL_PERTURBATION = (
    0.01  # all nudges to the costs together; far below the 1 that separates two totals
)
COLUMN_PERTURBATION = 0.3  # a listed column's, against a row's: filling rows comes first
MIN_COST = 1e-8  # added to each cost, so that of equal ratios the largest pivot wins
WEIGHT_SCALE = 1 << 20  # multipliers are rounded to whole multiples of 1 / WEIGHT_SCALE
MAX_PIVOTS_PER_ROW = 20  # only a guard against cycling: the search copes with an unfinished solve
EDGE_HALVING_COST = 0.1  # of an edge, at which it counts half in a sensitivity
MIN_SENSITIVITY = 0.1  # of a count that cannot move one way, so that the other way still matters
MAX_CUT_ROUNDS = 8  # later rounds gain little, and make the tableau taller
# A cut's greatest divisor, and its least distance from the values that break it.
FIRST_CUTS = 20, 0.1  # in a small tree, others slow each node by more than they save
LATE_CUTS = 200, 0.04  # in a large one they pay, above all on blocks
MAX_LINES_WITHOUT_MODULAR_CUTS = 80  # with more, a tableau is slow, and mod-p cuts pay
# The moduli of the mod-p cuts: the orders of the small block designs. None may be above 13, because
# the elimination keeps each entry in a byte, which must hold p * (p - 1).
PRIMES = 2, 3, 5
MAX_SKIPPED_TOTALS = (
    2  # totals between a long search's aim and the bound; more make its tree too large
)
MAX_LEARNT_ROWS_PER_COUNT = (
    0.5  # for each count; with fewer, a look at the pool costs what it saves
)
POOL_ROWS_AT_ONCE = 10  # from the pool: mending the worst mends many of the others
MAX_TABLEAU_ENTRIES = 30_000  # above this, HiGHS saves more on large medleys than it takes to load
MAX_REVISED_WORK = 300_000  # above this, HiGHS is worth loading: at N = 100 few chips need more
# What the revised simplex is expected to take, fitted to shaped chips and covers near N = 100.
PASSES_PER_BROKEN_BUS = 0.4  # over the slots, at a unit of work for each
WORK_PER_ENTANGLED_PAIR = 0.75  # for each equation

# ---- The batch.

BATCH_GROWTH = 100  # nodes for which it gains its first width again: wide rounds dive late
MAX_ACTIVE_BYTES = 6 << 20  # beyond this, a case's pivot gets no cheaper
MAX_STACK_BYTES = 48 << 20  # of bases; further cases wait without one
BATCH_MIN_WEIGHT = 64  # lighter ones come from the nudges, and would only lengthen a proof
BATCH_TOLERANCE = 1e-3  # single precision is this noisy after a long dive
BATCH_MIN_COST = 1e-6  # as MIN_COST, for single precision

# ---- Tables.

PICKS_PER_DOUBLING = 3  # seen on the hardest lists: a search doubles with about every third pick
PICKS_PER_TIE = 2  # a tie doubles it too, but tables are met again
MIN_SPLIT_SAVING = 6  # in picks; a smaller one does not repay combining two tables
MAX_TABLE_STEPS = 300_000  # each is kept for the proof, so this bounds the memory

# ---- The sweep.

INITIAL_LANES = 2_000  # so few lanes cost hardly more than one
MAX_BITSLICED_BITS = (
    1 << 29
)  # bounds the memory: picks are both a node's length and the stack's depth
NODES_PER_EXTRA_LANE = (
    6  # on deep chips, narrow visits dive sooner, and wide ones cost less for each node
)

# ---- The greedy. A pick gains 1 for each row that it serves and that lacks supply, and these more.

LACK_WEIGHT = 0.25  # for a row that lacks most: rows that are met evenly waste fewer later picks
OWED_WEIGHT = 3  # for one whose old components lack supply, without which no layout is legal

# ---- TabuRun. They are judged by medleys at N = 100, and by the chips of benchmark/unproven.

INITIAL_TABU_MOVES = 30  # of one try; they grow from try to try
MAX_LINES_FOR_COLD_START = (
    300  # with more, the first try starts from the greedy: a fresh one takes long
)
TABU_CANDIDATES = 3  # the picks that each move considers, and twice as many for one short row
MAX_TABU_TENURE = 3  # the most moves for which a column rests
INITIAL_CONSTRAINT_WEIGHT = (
    20  # a move adds 1, so a need counts twice once it has been unmet this long
)

# ---- Layouts for stopped runs.

DAMPED_REPAIR_ROUNDS = (
    3  # a row that loses all it lacks at once starves others, and that runs down a chain
)
