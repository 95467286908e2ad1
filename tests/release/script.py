"""A user's program, written against release 0.1.0. It is never edited to follow the code."""

from fractions import Fraction

import networkx as nx

from proofs_check.certificates import certify, verify_certificate, write_certificate, write_vipr
from proofs_check.errata import errata
from proofs_check.report import KINDS, figure, write_report
from proofs_check.search import Graphs, Matrices, Random, search
from proofs_check.statements import (
    PAPER,
    STATEMENTS,
    Case,
    Finding,
    Hypothesis,
    Statement,
    Step,
    check,
    prove,
)
from toolkit import InputError, OverBudget, Program, example
from toolkit.draw import draw_proof, save
from toolkit.formats import from_dict, from_matrix, from_networkx, read, to_dict, to_matrix, write
from toolkit.lifts import bit_flip, girth, random_lift, realize, small_lift, write_out
from toolkit.lp import OptimalFace, dual_bound, margin, solve_lp
from toolkit.minsum import limit, run, tables, trace
from toolkit.trees import SharedDP, TreeDP, alternating_tree, ball, hybrids, path_prefix_tree, tree_size

triangle, cycle, tie = example("triangle"), example("four-cycle"), example("tie")

# Instances
path = from_networkx(nx.path_graph(3), "independent-set")
assert from_dict(to_dict(path)) == path and to_matrix(path) is not None
assert from_matrix("packing", [[1, 1, 0], [0, 1, 1]]).rows == path.rows
for name in ("path.json", "path.mps", "path.lp"):
    write(path, name)
    assert read(name).rows == path.rows
try:
    Program("packing", [[0]], X=-1)
except InputError as error:
    assert str(error)
else:
    raise AssertionError("a negative bound was taken")

# Min-sum and the LP
assert run(triangle, 2).delta == ((1, 1),) * 3 and run(example("own-term"), 2, as_printed=True).low[0] == 0
assert (limit(cycle).settled_at, limit(cycle).converges, limit(cycle).agree) == (13, True, 4)
assert trace(cycle).low.shape == (14, 4) and trace(cycle)[1001].estimate == (1, 0, 1, 0)
assert tables(example("own-term"), 1, as_printed=True).mu(0) == (1, 0)
assert tables(example("own-term"), 1, as_printed=True).as_printed
try:
    limit(cycle, max_iterations=3)
except OverBudget as error:
    assert str(error)
else:
    raise AssertionError("three iterations sufficed")
optimum = solve_lp(triangle)
assert optimum.value == dual_bound(triangle, optimum.dual) == Fraction(3, 2)
assert OptimalFace(solve_lp(tie)).x_max == (1, 1) and margin(OptimalFace(solve_lp(cycle))).c == Fraction(1, 4)

# The proof's objects
realization = realize(triangle, optimum.x)
lift, tree = bit_flip(realization.lift), path_prefix_tree(triangle, root=0, t=2)
around = ball(tree, lift, lift.above(0))
both = hybrids(
    realization,
    around,
    alternating_tree(tree, TreeDP(tree).assignment(0), around.restrict(realization), sign=1),
)
assert (girth(lift), both.theta_gain, both.y_violation(), both.tally.variables) == (24, 1, None, 5)
assert SharedDP(triangle).mu(0, 2) == TreeDP(tree).mu and tree_size(triangle, 0, 2) == 9
assert girth(small_lift(triangle.graph, 12)) >= 12
assert write_out(random_lift(triangle.graph, 3, seed=1)).lift_program(triangle).n == 9
save(draw_proof(both), "proof.svg")

# Verdicts
case = Case(cycle, 100_000, 1000)
assert (case.c, case.promised, case.right_from, case.unique) == (Fraction(1, 4), 13, 7, True)
results = check(case)
assert [result.statement for result in results] == list(PAPER)
assert {result.verdict for result in results} == {"holds", "not-applicable"}
assert [key for key, statement in STATEMENTS.items() if statement.in_paper] == list(PAPER)
assert STATEMENTS["theorem-17"].unmet(Case(triangle)).startswith("boundary")
assert STATEMENTS["converse"].conclusion(Case(example("k23"))).witness["step"] == "converges"
(dropped,) = check(example("fractional-b"), "theorem-4", drop="integral-b", budget=10_000)
assert not dropped and dropped.witness["t"] == 2 and dropped.shown_run.broken.name == "realization"
proof = prove(example("b-matching"), "x0", 2, form="explicit", skinny="all")
assert proof and {run.beta for run in proof.runs} == {0, 1} and proof.to_dict(all_steps=True)["runs"][0]["ok"]
mine = Statement(
    "mine",
    "Mine",
    "The LP has a value.",
    lambda case: Finding((Step("value", "It has.", None, {"value": case.lp.value}),), "the LP"),
    (Hypothesis("small", "it is small", lambda case: None),),
)
assert mine.unmet(case) is None and mine.conclusion(case).witness is None
assert [erratum.number for erratum in errata() if erratum.reproduces] == list(range(1, 11))

# Certificates, search and reports
assert certify(proof)["claims"][0]["proved"] and write_certificate(proof, "proof.json") == []
assert verify_certificate("proof.json")
write_vipr(optimum, "lp.vipr")
assert search("converse", Graphs("independent-set", vertices=5, weights="1..2"), workers=1).smallest.n == 5
assert search("theorem-4", Matrices(variables=2), workers=1).counterexamples == 0
assert search(lambda case: case.limit.converges, Random(samples=5), workers=1).counterexamples > 0
assert "tree" in KINDS and figure("tree", triangle, root=0, t=1).figure
write_report(check(tie, "claim-3"), "report.html", title="Mine")
