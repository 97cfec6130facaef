"""The rules as one direct integer program, handed to HiGHS, SCIP or CP-SAT.

    python benchmark/peers.py highs|scip|cpsat SECONDS [free|zero] < chip.in

It prints the answer, or else `stopped` and any best answer so far. This file shares no code with
chipfit, so the tests use it as their outside reference too. Each solver is imported only when it
runs: some releases of highspy and ortools cannot load in one process.
"""

from __future__ import annotations

import sys


class IntegerProgram:
    """An integer program that maximises its last variable.

    Variable i ranges from 0 to `uppers[i]`. A row is (variables, weights, is an equation,
    right-hand side), and is an upper limit unless it is an equation. `old` is the number of old
    components, which the answer leaves out.
    """

    def __init__(self) -> None:
        self.uppers: list[int] = []
        self.rows: list[tuple[list[int], list[int], bool, int]] = []
        self.old = 0

    def variable(self, upper: int) -> int:
        """Add a variable from 0 to `upper`, and return its index."""
        self.uppers.append(upper)
        return len(self.uppers) - 1

    def at_most(self, variables: list[int], weights: list[int]) -> None:
        """Add the constraint that the weighted sum of `variables` is at most 0."""
        self.rows.append((variables, weights, False, 0))

    def count(self, parts: list[int], old: int, upper: int) -> int:
        """Add a variable that equals `old` plus the sum of `parts`, and return its index."""
        total = self.variable(upper)
        self.rows.append(([total, *parts], [1] + [-1] * len(parts), True, old))
        return total


def direct_model(text: str, empty_bus: str = "free") -> IntegerProgram:
    """Return the integer program of a chip in the contest format.

    It has a 0/1 variable for each open slot, and an integer for each row, each column and the
    total.
    """
    words = iter(text.split())
    size = int(next(words))
    grid = [next(words) for _ in range(size)]
    program = IntegerProgram()
    slots = [[program.variable(1) if slot == "." else -1 for slot in row] for row in grid]
    counts = [
        program.count([v for v in variables if v >= 0], line.count("C"), size - line.count("/"))
        for variables, line in [
            *zip(slots, grid, strict=True),
            *zip(zip(*slots, strict=True), zip(*grid, strict=True), strict=True),
        ]
    ]
    total = program.count(counts[:size], 0, size * size)
    program.old = "".join(grid).count("C")
    for row in counts[:size]:
        columns = [counts[size + int(next(words)) - 1] for _ in range(int(next(words)))]
        if columns or empty_bus == "zero":
            program.at_most([row, *columns], [1] + [-1] * len(columns))
    for count in counts:
        whole, _, decimals = next(words).partition(".")
        program.at_most([count, total], [10 ** len(decimals), -int(whole + decimals)])
    return program


def highs(program: IntegerProgram, seconds: float) -> str:
    """Solve the program with HiGHS, and return the line to print."""
    import highspy

    model = highspy.HighsLp()
    model.num_col_ = len(program.uppers)
    model.num_row_ = len(program.rows)
    model.sense_ = highspy.ObjSense.kMaximize
    model.col_cost_ = [0] * (model.num_col_ - 1) + [1]
    model.col_lower_ = [0] * model.num_col_
    model.col_upper_ = program.uppers
    model.integrality_ = [highspy.HighsVarType.kInteger] * model.num_col_
    model.row_lower_ = [limit if equal else -highspy.kHighsInf for *_, equal, limit in program.rows]
    model.row_upper_ = [limit for *_, limit in program.rows]
    starts = [0]
    for variables, *_ in program.rows:
        starts.append(starts[-1] + len(variables))
    model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    model.a_matrix_.start_ = starts
    model.a_matrix_.index_ = [variable for row in program.rows for variable in row[0]]
    model.a_matrix_.value_ = [weight for row in program.rows for weight in row[1]]
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("time_limit", seconds)
    solver.passModel(model)
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        return str(round(solver.getObjectiveValue()) - program.old)
    infeasible = solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible
    if solver.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        return f"stopped {round(solver.getObjectiveValue()) - program.old}"
    return "impossible" if infeasible else "stopped"


def scip(program: IntegerProgram, seconds: float) -> str:
    """Solve the program with SCIP, and return the line to print."""
    from pyscipopt import Expr, Model
    from pyscipopt.scip import Term

    model = Model()
    model.hideOutput()
    model.setParams({"limits/gap": 0.0, "limits/time": seconds})
    unknowns = [model.addVar(vtype="B" if top == 1 else "I", ub=top) for top in program.uppers]
    terms = [Term(unknown) for unknown in unknowns]
    for variables, weights, equal, limit in program.rows:
        row = Expr({terms[v]: weight for v, weight in zip(variables, weights, strict=True)})
        model.addCons(row == limit if equal else row <= limit)
    model.setObjective(unknowns[-1], "maximize")
    model.optimize()
    if model.getStatus() == "optimal":
        return str(round(model.getObjVal()) - program.old)
    if model.getStatus() == "infeasible":
        return "impossible"
    return f"stopped {round(model.getObjVal()) - program.old}" if model.getNSols() else "stopped"


def cpsat(program: IntegerProgram, seconds: float) -> str:
    """Solve the program with CP-SAT, and return the line to print."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    unknowns = [model.new_int_var(0, upper, "") for upper in program.uppers]
    for variables, weights, equal, limit in program.rows:
        row = cp_model.LinearExpr.weighted_sum([unknowns[v] for v in variables], weights)
        model.add(row == limit if equal else row <= limit)
    model.maximize(unknowns[-1])
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 8  # fewer leave out the strategies that prove bounds
    status = solver.solve(model)
    if status == cp_model.OPTIMAL:
        return str(solver.value(unknowns[-1]) - program.old)
    if status == cp_model.FEASIBLE:
        return f"stopped {solver.value(unknowns[-1]) - program.old}"
    return "impossible" if status == cp_model.INFEASIBLE else "stopped"


PEERS = {"highs": highs, "scip": scip, "cpsat": cpsat}

if __name__ == "__main__":
    peer, limit, *reading = sys.argv[1:]
    print(PEERS[peer](direct_model(sys.stdin.read(), *reading), float(limit)))
