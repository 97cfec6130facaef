"""The tabu search's incremental record of which needs are met, and of what each move would change.

A *pick* is the option of one more component in a column. Taking it meets one unit of the *need*
(the shortfall in supply) of each row that lists the column. Each need is a covering constraint with
a weight, as in weighting local search for set cover. A column's scores are sums of those weights,
and are updated as picks are added and dropped.

The needs come in groups. The *owed* needs are those of the components already placed, and must be
met. Each *goal* has needs too, and says that the chip's total <= its constant + the need met.
"""

from __future__ import annotations

from chipfit.solver.multicover.problem import MultiCover
from chipfit.solver.tuning import INITIAL_CONSTRAINT_WEIGHT


class CoverConstraint:
    """One row's need, as a weighted constraint that enough picks are taken in `columns`.

    `deficit` is the number of picks that are still missing, and is negative if there is a surplus.
    `group` is 0 for a need that is owed, and i + 1 for a need of goal i.
    """

    def __init__(self, group: int, columns: list[int], deficit: int) -> None:
        self.group = group
        self.columns = columns
        self.deficit = deficit
        self.weight = INITIAL_CONSTRAINT_WEIGHT


class Coverage:
    """The state of all covering constraints under a changing set of picks, which starts empty.

    Attributes:
        group_values: Item 0 is minus the need that is still owed. Item i + 1 is goal i's bound on
            the total.
        violated: The constraints that have a deficit.
        constraints_of: For each column, the constraints that its picks count towards.
        gains: For each column, the weight of the violated constraints that one more pick helps.
        losses: For each column, the weight of the constraints that one pick fewer harms, which
            are those with no surplus.
        entries_touched: A count of the list entries that were visited, which measures the search's
            work.
    """

    def __init__(self, multicover: MultiCover) -> None:
        pick_columns = multicover.feeders.picks_per_column
        buses = multicover.feeders.buses
        self.group_values = [-sum(multicover.owed.values())]
        self.group_values += [goal.constant for goal in multicover.goals]
        groups = [multicover.owed] + [goal.needs for goal in multicover.goals]
        self.violated = [
            CoverConstraint(
                group, [column for column in buses[row] if column in pick_columns], need
            )
            for group, needs in enumerate(groups)
            for row, need in needs.items()
        ]
        self.constraints_of: dict[int, list[CoverConstraint]] = {
            column: [] for column in pick_columns
        }
        for constraint in self.violated:
            for column in constraint.columns:
                self.constraints_of[column].append(constraint)
        self.gains = {
            column: INITIAL_CONSTRAINT_WEIGHT * len(constraints)
            for column, constraints in self.constraints_of.items()
        }
        self.losses = self.gains.copy()
        self.entries_touched = sum(map(len, self.constraints_of.values()))

    def objective(self) -> tuple[int, int]:
        """Return minus the need that is still owed, and the lowest of the goals' bounds.

        The search maximises this pair, so it meets what is owed before it raises the total.
        """
        return self.group_values[0], min(self.group_values[1:])

    def violations_for(self, target: int) -> list[CoverConstraint]:
        """Return the violated constraints that are owed, or whose goal is below `target`."""
        return [
            constraint
            for constraint in self.violated
            if constraint.group == 0 or self.group_values[constraint.group] < target
        ]

    def change_picks(self, column: int, change: int) -> None:
        """Record one more pick in `column` if `change` is 1, or one fewer if it is -1."""
        self.entries_touched += len(self.constraints_of[column])
        for constraint in self.constraints_of[column]:
            deficit_without_pick = constraint.deficit if change > 0 else constraint.deficit + 1
            constraint.deficit -= change
            if deficit_without_pick > 0:
                self.group_values[constraint.group] += change
            if deficit_without_pick == 1:  # the pick decides whether the constraint is violated
                if constraint.deficit:
                    self.violated.append(constraint)
                else:
                    self.violated.remove(constraint)
                self._add_to_scores(self.gains, constraint, -change * constraint.weight)
            elif deficit_without_pick == 0:  # the pick decides whether it has a surplus
                self._add_to_scores(self.losses, constraint, -change * constraint.weight)

    def increase_weight(self, constraint: CoverConstraint) -> None:
        """Add 1 to the weight of a violated constraint."""
        constraint.weight += 1
        self._add_to_scores(self.gains, constraint, 1)
        self._add_to_scores(self.losses, constraint, 1)

    def losses_after(self, column: int) -> dict[int, int]:
        """Return what `losses` would be after one more pick in `column`."""
        losses = self.losses.copy()
        self.entries_touched += len(self.constraints_of[column])
        for constraint in self.constraints_of[column]:
            if constraint.deficit == 0:
                self._add_to_scores(losses, constraint, -constraint.weight)
        return losses

    def _add_to_scores(
        self, scores: dict[int, int], constraint: CoverConstraint, amount: int
    ) -> None:
        """Add `amount` to the score of each of the constraint's columns."""
        self.entries_touched += len(constraint.columns)
        for column in constraint.columns:
            scores[column] += amount
