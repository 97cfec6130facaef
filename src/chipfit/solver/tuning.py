"""Every value that affects only speed, and how it was set. None of them can change an answer.

`benchmark/parts.py` measures many of them by turning them off. Hunt after changing any.
"""

# ---- Work. A unit is about a microsecond of CPython 3.11, to within a factor of two or three. Only
# ---- the ratios matter. They are set so that `chipfit -v` shows alike seconds for alike work.

LOADING_WORK = 3_000  # for the submission to compile a search
FLOW_WORK_PER_LINE = 30  # to fill the chip at given counts, and to find what stands in the way
LISTING_WORK_PER_PICK = 20  # to list and order the picks
TABLE_WORK, TABLE_WORK_PER_PICK = 20, 6  # to open a table and look for its blocks
TABLE_PAIRS_PER_WORK = 8  # pairs of budgets, when two tables are combined
TABLE_NODE_WORK = 25  # and one more for each pick
SWEEP_STEPS_PER_PICK = 30  # for each goal; a rung of a ladder is one step
SWEEP_STEP_LANES = 3_000  # a step costs as much as this many lanes, before it has any
SWEEP_LANES_PER_WORK = 6_000
TABLEAU_MARGIN = 30  # a pivot costs as if the tableau had so many more rows and columns
TABLEAU_ENTRIES_PER_WORK = 95
READ_ROW_PART = 0.25  # what a pivot costs for a row that it only reads
CUT_WORK_PER_COUNT = 1.5  # for each fractional row
PIVOTS_PER_NODE = 3  # what a node costs beyond its own pivots
MODEL_WORK_PER_SLOT = 1  # to write down the relaxation over slots
PLACING_WORK_PER_VARIABLE = 1.0  # at the start of each solve over slots
PRICING_WORK_PER_RATE = 1.0  # for each entry of a pivot row
PRICING_WORK_PER_TERM = 0.15  # of the equations that are summed for it
PRICING_WORK_PER_EQUATION = 0.5
INVERSE_WORK_PER_UPDATE = 0.11  # for each entry of the inverse that changes
INVERSE_WORK_PER_READ = 0.03
HIGHS_LOADING_WORK = 150_000  # most of it is NumPy
HIGHS_SOLVE_WORK_PER_LINE = 2.5  # for each count and constraint, in each solve
HIGHS_PIVOT_WORK_PER_LINE = 0.15
HIGHS_WORK_PER_VARIABLE = 0.5  # in each solve

# ---- Turns.

TURN = 1_000  # work; long enough that choosing whose turn it is costs nothing to speak of
HEAD_START = 130  # for each line, before a second search is even loaded: most chips need less
LEAST_SHARE, MOST_SHARE = 0.05, 6.0  # branching over counts has 1; set on medleys and deep chips
EVEN_PICKS = 250  # the sweep has 1 at this many picks times the mean need: on the same chips
EVEN_DOUBLINGS = 20  # the tables have 1 if their search should double so often: likewise
EVEN_OVERLAP = 1.5  # the slots have 1 at so many unlike rows to a column: tall chips have about 1
EVEN_LINES = 80  # and more on chips with more lines than this, whose tableau is slow: by `cover`
EVEN_BOTTLENECKS = 10  # or once so many are learnt: most tall chips need under 6
MANY_BOTTLENECKS = 20  # the chips that stall the counts learn 60 and more
BOGGED_PART = 0.5  # of the counts' share from then on: a wrong guess must stay cheap
COUNTS_ROOT_WEIGHT = 20  # over the grid's weight, so that the slots go first from a weight of 4
UNDERDOG_SHARE = 3.0  # of the counts' root against the slots': with 2, a hunt found chips 7x slower
EARLY_SHARE = 3.0  # of the slots' first branches, so that a wrong guess costs at most 4 times
SLOT_BRANCHING_SHARE = 0.5  # after those, as its nodes are slow and it has no cuts: by a hunt
EARLY_BRANCHES = 30  # shaped chips as drawn took up to 27
MOST_PICKS_PER_LINE = 2  # with more, counts are large and rounding them loses little

# ---- Linear searches.

NUDGE = 0.01  # all nudges to the costs together; far below the 1 that separates two totals
PIVOTS_PER_ROW = 20  # only a guard against cycling: the search copes with an unfinished solve
UNNEEDED_WEIGHT = 0.1  # of a column on no bus at risk, where each bus adds 1: it only breaks ties
NEAR_SOLVES = 6  # of the dive at the slots' root: on large shaped chips it needs up to 3
ROUNDS_OF_CUTS = 8  # set on medleys
MOST_DIVISOR = 20  # of a cut: on medleys, others slow each node by more than they save
LEAST_DEPTH = 0.1  # the distance from a cut to the values that break it: likewise
MOST_TABLEAU_ENTRIES = 30_000  # above this, HiGHS saved more on covers than it takes to load
MOST_REVISED_WORK = 300_000  # twice what loading HiGHS costs: at N = 100 few shaped chips need more
# What the revised simplex is expected to take, fitted to shaped chips and covers near N = 100.
STARTING_PASSES, PASSES_PER_BROKEN_BUS = 4.5, 0.4  # over the slots, at a unit of work for each
WORK_PER_ENTANGLED_PAIR = 0.75  # for each equation

# ---- Tables.

PICKS_PER_DOUBLING = 3  # seen on the hardest lists: a search doubles with about every third pick
PICKS_PER_TIE = 2  # a tie doubles it too, but tables are met again
LEAST_SAVING = 6  # in picks; a smaller one does not repay combining two tables
MOST_TABLE_STEPS = 300_000  # each is kept for the proof, so this bounds the memory

# ---- The sweep.

FIRST_WIDTH = 2_000  # so few lanes cost hardly more than one
MOST_WIDTH = 100_000  # by then a lane's cost hardly falls any more
MOST_BITS = 1 << 29  # bounds the memory: picks are both a node's length and the stack's depth
GROWTH = 6  # on deep chips, narrow visits dive sooner, and wide ones cost less for each node

# ---- Layouts for stopped runs. They are judged by the chips of benchmark/unproven.

FIRST_MOVES, MOST_MOVES = 30, 1000  # of one tabu search; it grows from round to round
ROUNDS_AT_ONCE = 20  # small chips have nothing new to try long before their time is up
RICHEST = 4  # the picks that each move considers, beyond those for one short row
TENURE = 8  # the most moves for which a swapped pick stays where it is
