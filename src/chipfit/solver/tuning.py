"""The values that affect only the solver's speed, each with its reason. None can change an answer.

`benchmark/parts.py` measures many of them by turning them off. After changing one, run
`benchmark/hunt.py`, which looks for chips on which the solver is slow.

A line is a row or column of the chip, and its count is the number of components in it. A row's bus
limits its count to its supply, the sum of its listed columns' counts. A row's need is the supply
that it lacks, and a pick is one more component in a listed column. The multi-cover is the problem
of choosing picks. docs/internals/algorithm.md describes the searches that the sections name.
"""

# ---- Rates of work
#
# The searches count their effort as work. A unit is a few statements on one item, which is about a
# microsecond of CPython 3.11, to within a factor of two or three. These rates are set so that
# `chipfit -v` shows similar seconds for similar work.

# The single-file submission needs this much work to compile a search on first use.
LOADING_WORK = 3_000
# A flow that fills the chip at given counts, and finds its minimum cuts, costs this for each line.
FLOW_WORK_PER_LINE = 30
# Listing and ordering the picks of the multi-cover costs this for each pick.
LISTING_WORK_PER_PICK = 20
# A node of the table search has this fixed cost.
TABLE_NODE_WORK = 25
# The bit-sliced search makes this many operations on long integers, for each pick and each goal.
BITSLICED_STEPS_PER_PICK = 30
# One such operation handles this many lanes (bit positions, one for each node) for a unit of work.
BITSLICED_LANES_PER_WORK = 7_500
# The tabu search handles this many entries of the columns' gains and losses for a unit of work.
TABU_ENTRIES_PER_WORK = 4
# A pivot of the dense tableau reads each of its rows and columns, at this cost for each.
TABLEAU_WORK_PER_ROW_OR_COLUMN = 0.45
# In the rows that it changes, such a pivot updates this many entries for a unit of work.
TABLEAU_ENTRIES_PER_WORK = 95
# The batch pivots many nodes at once in NumPy. A round costs this much, however few they are.
BATCH_ROUND_WORK = 200
# A pivot in the batch updates this many entries of a basis for a unit of work.
BATCH_ENTRIES_PER_WORK = 750
# The revised simplex pays this to update one entry of the basis inverse or of a pivot row.
REVISED_WORK_PER_UPDATE = 0.14
# The revised simplex pays this for an entry that it only reads.
REVISED_WORK_PER_READ = 0.03
# A pivot in HiGHS costs this for each count in the relaxation.
HIGHS_PIVOT_WORK_PER_LINE = 0.15
# Scoring the cuts of one row of the basis inverse costs this, and so does building one cut.
SOURCE_ROW_WORK = 100
# A node in the tree of a Lagrangian cut costs this.
BLOCK_NODE_WORK = 200

# ---- Accelerators

# Loading NumPy, or HiGHS together with NumPy, costs this much work.
ACCELERATOR_WORK = 100_000
# An accelerator is loaded only if this much address space is free. NumPy 1.19 can crash with
# 275 MB to spare.
ACCELERATOR_BYTES = 320 << 20

# ---- The scheduler
#
# A search's time share is its weight in the scheduler. It starts at the search's own estimate of
# its suitability for the chip, and has halved when the search's work reaches its half-life.

# A turn lasts this much work, which is enough to make the cost of choosing a search negligible.
TURN_WORK = 1_000
# The most suitable search gets this much work for each line before a second search is even loaded.
# Most chips need less.
HEAD_START_WORK_PER_LINE = 130
# No time share falls below this, so a wrong suitability never shuts a search out. For scale, the
# search over counts has a time share of 1 while it branches.
MIN_TIME_SHARE = 0.05
# No time share is above this, so even the most suitable search leaves time for the others.
MAX_TIME_SHARE = 6.0
# The search over slots keeps this time share until its root is solved. With less, the batch would
# hold up a chip that only the search over slots can settle.
SLOT_ROOT_TIME_SHARE = 0.4
# The search over counts keeps this time share once it runs as a batch. It is less than the batch's
# speed-up, so a chip that suits another search loses little.
BATCH_TIME_SHARE = 4
# The cutting-plane search keeps this time share once it has found a cut, if the whole chip lies in
# blocks. With more, a chip that suits another search would lose too much.
CUT_TIME_SHARE = 2
# This is the half-life of the search over slots and of the greedy search. It is also the branching
# work after which the search over counts turns to more cuts and the batch. Where a relaxation suits
# a chip, a few branches end the search, and loading NumPy costs more than this.
TREE_HALF_LIFE = 50_000
# This is the half-life of the table search and the bit-sliced search, which win late if at all.
MULTICOVER_HALF_LIFE = 500_000
# This is the half-life of the search over counts and of the tabu search. What the root of the
# first or the moves of the second can achieve, they mostly achieve soon.
SHORT_HALF_LIFE = 5_000
# A chip of the contest has up to this many lines. With more, a node costs more, so the half-lives
# grow with N squared.
NODE_COST_LINES = 80

# ---- Suitability. A break-even value is the one at which a search's estimate is 1.

# The bit-sliced search breaks even when the number of picks times the mean need is this.
PICKS_BREAK_EVEN = 250
# The table search breaks even when its tree is expected to double this many times.
DOUBLINGS_BREAK_EVEN = 20
# A row's pattern is the set of listed columns in which it has an open slot. The search over slots
# breaks even when a column is in this many distinct patterns, on average. Chips that suit the
# search over counts have about 1.
OVERLAP_BREAK_EVEN = 1.5
# The suitability of the search over slots is at most 1 after this many branches, because the
# chips that it suits seldom need more.
BRANCHES_BREAK_EVEN = 10
# The tabu search's minimum time share is 1 when upper bound - incumbent - 1 equals this.
GAP_BREAK_EVEN = 40
# The suitabilities of the bit-sliced search and the search over slots move away from 1 with this
# power.
SUITABILITY_EXPONENT = 3
# The table search does not suit a chip with more picks than this for each line. Its counts are
# then large, so rounding a relaxation loses little.
MAX_PICKS_PER_LINE = 2

# ---- The searches on linear relaxations

# The costs are perturbed to break ties. All perturbations together change the objective by at most
# this, which is far below the 1 that separates two totals.
TOTAL_PERTURBATION = 0.01
# A listed column's perturbation is this fraction of a row's, so that filling rows comes first.
COLUMN_PERTURBATION = 0.3
# The ratio test adds this to each reduced cost, so that the largest pivot wins among equal ratios.
MIN_COST = 1e-8
# An engine's multipliers are multiplied by this before they are rounded to integer weights.
WEIGHT_SCALE = 1 << 20
# A solve stops after this many pivots for each row of its basis. This only guards against cycling,
# and the search copes with an unfinished solve.
MAX_PIVOTS_PER_ROW = 20
# A count's sensitivity, which guides branching, is how fast it changes as nonbasic variables move.
# A variable with reduced cost d has the weight h / (h + |d|) in it, where h is this value.
EDGE_HALVING_COST = 0.1
# This is added to a count's sensitivity in each direction. If the count cannot move one way, the
# other way then still matters in the product of the two.
MIN_SENSITIVITY = 0.1
# The root gets at most this many rounds of cuts. Later ones gain little, and enlarge the tableau.
MAX_CUT_ROUNDS = 8
# A cut is accepted at first only with at most this divisor, and at least this distance from the
# solution that it cuts off. In a small tree, weaker cuts slow each node by more than they save.
FIRST_CUTS = 20, 0.1
# These are the same two limits once the search has proved to be long. In a large tree weaker cuts
# pay, above all on chips whose picks fall into blocks that supply no row in common.
LATE_CUTS = 200, 0.04
# A chip with more lines than this is large. Its nodes are slow enough to repay mod-p cuts, and the
# cutting-plane search joins its portfolio.
MAX_SMALL_LINES = 80
# These are the moduli of the mod-p cuts: the orders of the small block designs. None may be above
# 13, because the elimination keeps each entry in a byte, which must hold p * (p - 1).
PRIMES = 2, 3, 5
# A restarted search prunes against the incumbent + 1, and not the upper bound, if they are at most
# this far apart. One tree then serves several totals. A wider range would make it too large.
MAX_SKIPPED_TOTALS = 2
# Slack constraints move to the pool once there are more learnt constraints than this for each
# count. With fewer, checking the pool costs as much as it saves.
MAX_LEARNT_ROWS_PER_COUNT = 0.5
# At most this many broken constraints return from the pool at once, because mending the worst ones
# mends many of the others.
POOL_ROWS_AT_ONCE = 10
# HiGHS replaces a dense tableau that starts with more entries than this. On large generated chips
# it then saves more time than it takes to load.
MAX_TABLEAU_ENTRIES = 30_000
# HiGHS replaces the revised simplex when its expected or actual work is above this, because loading
# HiGHS then pays. At N = 100, few chips need more.
MAX_REVISED_WORK = 300_000
# The next two values predict the revised simplex's work, and are fitted to generated chips near
# N = 100. Each broken bus takes this many passes over the slots, at a unit of work a slot.
PASSES_PER_BROKEN_BUS = 0.4
# Mending the bus of a row that can fill listed columns may break other buses. Each pair of such
# rows with broken buses costs this much work for each equation.
WORK_PER_COUPLED_PAIR = 0.75

# ---- The cutting-plane search. Its values are judged on medleys of blocks, from N = 100 to 400.

# A cut has at most this many terms, and a block at most this many lines. A denser cut would join
# the blocks, so that later cuts were dense too, and would slow every pivot.
MAX_CUT_TERMS = 80
# A cut must cut the solution off by this distance. Sparse cuts have small norms on a chip of any
# size, so this need not shrink as chips grow.
MIN_CUT_EFFICACY = 0.01
# Of two cuts whose normals have a greater cosine than this, a round takes only the better. Even
# different cuts of one block are close to parallel, so this is high.
MAX_CUT_COSINE = 0.98
# A cut's weights are whole multiples of 1 over this, so those with denominators up to 16 are exact.
CUT_DIVISOR = 16 * 720_720
# Rounds of cuts go on until the relaxation has moved less than MIN_CUT_PROGRESS in STALL_ROUNDS.
MIN_CUT_PROGRESS = 0.05
STALL_ROUNDS = 4
# A cut that has been slack for this many rounds is dropped.
MAX_SLACK_ROUNDS = 3
# The slots of hot columns get variables only if there are at most this many for each row.
MAX_HOT_SLOTS_PER_ROW = 2
# The objective is multiplied by this, which keeps its perturbation above HiGHS's tolerance.
CUT_OBJECTIVE_SCALE = 100
# A block's prices are rounded to fractions with at most this denominator.
MAX_PRICE_DENOMINATOR = 12
# The tree for a Lagrangian cut is given up at this many nodes. Most need fewer than 30.
MAX_BLOCK_NODES = 300
# The first tree starts again after this many leaves, and each later one after so many times more.
FIRST_RESTART_LEAVES = 20
RESTART_GROWTH = 1.2

# ---- The batch

# The batch pivots (1 + nodes visited / this) times as many nodes at once as it does at first.
# It starts small, because a wide batch is late to reach the leaves.
BATCH_GROWTH = 100
# The active nodes' bases take at most this much memory. Beyond it, a node's pivot gets no cheaper.
MAX_ACTIVE_BYTES = 6 << 20
# All stored bases take at most this much memory. Further open nodes wait without a basis.
MAX_STACK_BYTES = 48 << 20
# Integer weights below this are dropped. They come from the perturbation of the costs, and would
# only lengthen a proof.
BATCH_MIN_WEIGHT = 64
# The batch ignores differences below this, as single precision is that noisy after a long dive.
BATCH_TOLERANCE = 1e-3
# This takes the place of MIN_COST in single precision.
BATCH_MIN_COST = 1e-6

# ---- The table search

# A tree is expected to double with this many picks, as was seen on the hardest lists.
PICKS_PER_DOUBLING = 3
# A pick that ties two blocks together costs as much as this many ordinary picks. Branching on it
# doubles the tree, but the two branches reuse tables.
LINKING_PICK_PENALTY = 2
# A split into blocks must save at least this many picks, to outweigh combining two tables.
MIN_SPLIT_SAVING = 6
# The search gives up after this many nodes. Each is kept for the proof, so this bounds the memory.
MAX_TABLE_STEPS = 300_000

# ---- The bit-sliced search

# The search starts by visiting this many nodes at once, which costs hardly more than visiting one.
INITIAL_LANES = 2_000
# This bounds the memory of the stack, in bits. A lane takes about the number of picks squared,
# because that number is both the length of a node and the depth of the stack.
MAX_BITSLICED_BITS = 1 << 29
# The search gains a lane each time it has visited this many nodes. On deep chips, narrow visits
# reach the leaves sooner, and wide ones cost less for each node.
NODES_PER_EXTRA_LANE = 6

# ---- The greedy search. A pick scores 1 for each row that it supplies and that lacks supply.

# A row adds up to this much more, in proportion to what it lacks. Meeting the rows' needs evenly
# wastes fewer of the later picks.
UNMET_NEED_WEIGHT = 0.25
# A row adds this much more while its supply is below the count that it starts with, since no
# layout is legal until that is mended.
OWED_WEIGHT = 3

# ---- The tabu search. Its values are judged on `medley` chips at N = 100 and benchmark/unproven.

# The first run makes this many moves, and each restart makes more.
INITIAL_TABU_MOVES = 30
# On a chip with more lines than this, the first run starts from the greedy search's picks, because
# a start from nothing takes long.
MAX_LINES_FOR_COLD_START = 300
# A move considers this many of the best picks, and twice as many that supply one row in need.
TABU_CANDIDATES = 3
# A column that a move changes stays tabu for a random number of moves, up to this.
MAX_TABU_TENURE = 3
# Each need starts with this weight, and gains 1 in each move that leaves it unmet. So a need counts
# double once it has been unmet for this many moves.
INITIAL_CONSTRAINT_WEIGHT = 20

# ---- The repair heuristic

# The repair starts with this many rounds that cap each row at (count + supply) / 2. Cutting a row
# to its supply at once would empty columns that supply other rows, which would shrink in turn.
DAMPED_REPAIR_ROUNDS = 3
