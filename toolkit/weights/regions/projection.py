"""The values of the parameters for which a formula has a solution.

The solver finds a solution outside what is known so far, and widens it to a condition on the
parameters alone (model-based projection). When it finds none, it has proved that nothing is missing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from operator import and_, or_

from toolkit.support import progress
from toolkit.weights.regions.arrangement import Arrangement, Cells, Inequality
from toolkit.weights.regions.sets import ParameterSet
from toolkit.weights.script import Script, Term, affine, all_of, any_of, compare, negation
from toolkit.weights.solver import Allowance, Solver, Tree

# The solver's steps that an arrangement costs, over the cube of its lines.
_STEPS_PER_SIGN = 30
_COMPARISONS = ("<", "<=", "=", ">=", ">")


def condition(members: ParameterSet, unknowns: Sequence[Term]) -> Term:
    """That the parameters lie in a set."""

    def term(inequality: Inequality) -> Term:
        p, q, r = inequality.coefficients
        return compare(affine([*(p, q)[: len(unknowns)], r], unknowns), inequality.relation)

    return any_of(all_of(map(term, conjunction)) for conjunction in members.conjunctions)


def project(
    script: Script, unknowns: Sequence[Term], domain: ParameterSet, allowance: Allowance, task: str
) -> ParameterSet:
    """The part of the domain in which the script's formula can be met. `unknowns` are its parameters."""
    script.require(condition(domain, unknowns))
    solver, found, count = Solver(script.text(), allowance), replace(domain, conjunctions=()), 0
    while solver.satisfiable():
        progress.report(task, count := count + 1)
        tree = solver.projection(script.unknowns, keep=unknowns)
        atoms = {atom: _inequality(atom, unknowns) for atom in _atoms(tree)}
        arrangement = Arrangement([*found.inequalities, *domain.inequalities, *atoms.values()])
        allowance.spend(_STEPS_PER_SIGN * len(arrangement.lines) ** 3)
        cells = _cells(tree, arrangement, atoms) & domain.cells(arrangement)
        found = found.of_cells(arrangement, found.cells(arrangement) | cells)
        if not found.contains(*solver.values(unknowns)):
            raise RuntimeError("the solver's projection does not hold its own solution")
        solver.require(negation(condition(found, unknowns)))
    # Cut once more, now without the lines that only the solver's pieces had.
    return found & domain


def _atoms(tree: Tree) -> Iterator[Tree]:
    if tree[0] in _COMPARISONS:
        yield tree
    else:
        for child in tree[1:]:
            yield from _atoms(child)


def _cells(tree: Tree, arrangement: Arrangement, atoms: dict[Tree, Inequality]) -> Cells:
    if tree[0] in _COMPARISONS:
        return arrangement.where(atoms[tree])
    parts = [_cells(child, arrangement, atoms) for child in tree[1:]]
    match tree[0]:
        case "and" | "true":
            return reduce(and_, parts, arrangement.everything)
        case "or" | "false":
            return reduce(or_, parts, 0)
        case "not":
            return arrangement.everything & ~parts[0]
    raise RuntimeError(f"the solver's projection has an unknown connective {tree[0]!r}")


def _inequality(atom: Tree, unknowns: Sequence[Term]) -> Inequality:
    relation, left, right = atom
    if relation.startswith("<"):
        relation, left, right = relation.replace("<", ">"), right, left
    sides = zip(_linear(left, unknowns), _linear(right, unknowns), strict=True)
    return Inequality.of([more - less for more, less in sides], relation)


def _linear(tree: Tree, unknowns: Sequence[Term]) -> list[Fraction]:
    """The coefficients of the two parameters, and the constant."""
    if isinstance(tree[0], Fraction):
        return [Fraction(0), Fraction(0), tree[0]]
    if tree[0] in unknowns:
        return [Fraction(i == unknowns.index(tree[0])) for i in range(3)]
    if tree[0] == "+":
        return [
            sum(column, Fraction(0)) for column in zip(*(_linear(t, unknowns) for t in tree[1:]), strict=True)
        ]
    if tree[0] == "*" and len(tree) == 3 and isinstance(factor := tree[1][0], Fraction):
        return [factor * q for q in _linear(tree[2], unknowns)]
    raise RuntimeError(f"the solver's projection has an unknown operator {tree[0]!r}")
