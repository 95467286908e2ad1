"""The paper's terms, as a reader meets them before the first step of a proof."""

from proofs_check.statements.case import Case
from toolkit import Program
from toolkit.minsum.decision import takes_high
from toolkit.support.phrases import at_least, counted, number, vector

_MAX_WRITTEN = 30


def the_program(program: Program) -> str:
    """The instance in a sentence or two, with its rows if they are few."""
    goal = "maximises" if program.sense > 0 else "minimises"
    text = (
        f"The program {goal} w x over integers 0 <= x <= X with A x {at_least(-program.sense)} b. Its LP "
        f"allows fractions. Here w = {vector(program.w)} and X = {vector(program.X)}"
    )
    if not program.m or program.m + program.graph.edges > _MAX_WRITTEN:
        text += f", with {counted(program.n, 'variable')} and {counted(program.m, 'row')}."
    else:
        text += f", and the rows are {'; '.join(_row(program, j) for j in range(program.m))}."
    return f"{text} A row's load is its sum, and integers that meet every bound and row are valid."


def _row(program: Program, j: int) -> str:
    load = " + ".join(map(program.name, program.rows[j])) or "0"
    return f"{program.row_name(j)}: {load} {at_least(-program.sense)} {number(program.b[j])}"


def the_algorithm(case: Case, root: int, t: int) -> str:
    """What min-sum computes at one root."""
    name, end = case.program.name(root), "max" if takes_high(case.program, t) else "min"
    return (
        "Min-sum passes messages on the factor graph, which joins each variable to its rows, also called "
        f"constraints. At iteration t = {number(t)} it has a score mu(beta) for each value beta of "
        f"{name}. The set of the best-scoring values is delta, and at this parity of t the estimate is "
        f"{end} delta. The computation tree is that graph unrolled from {name}: it has a vertex for each "
        f"walk of at most 2t = {number(2 * t)} edges that never turns back. By Lemma 13, mu(beta) is the "
        "best weight of a valid assignment to that tree with beta at its root."
    )
