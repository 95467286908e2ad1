from dataclasses import replace

from proofs_check.errata import errata
from proofs_check.reproduce import Record, reproduce
from proofs_check.statements import STATEMENTS, Case, check
from proofs_check.statements.paper import errata as errata_module
from toolkit import EXAMPLES, Program, example


def test_every_erratum_reproduces():
    found = errata()
    assert [erratum.number for erratum in found] == list(range(1, 11))
    assert all(erratum.corrected.stands and not erratum.printed.stands for erratum in found)


def test_the_errata_are_of_two_classes():
    found = errata()
    assert [e.number for e in found if e.kind == "false-as-printed"] == [1, 2, 3, 5]
    assert sum(e.kind == "wording" for e in found) == 6
    assert "Theorem 4" not in found[5].printed.evidence
    assert [e.number for e in found if e.corrected.elsewhere] == [2, 3, 7]


def test_a_correction_that_excludes_the_witness_must_hold_elsewhere():
    def stands(witness, elsewhere):
        return errata_module._excluding(
            "", ["corollary-6"], Case(example(witness)), example(elsewhere)
        ).stands

    assert stands("tie", "four-cycle")
    assert not stands("tie", "triangle") and not stands("four-cycle", "four-cycle")


def test_the_printed_readings_stand_where_there_is_no_fault():
    """So the errata are computed: on a harmless instance the same code finds nothing."""
    harmless = {
        "_own_term": Program("packing", [[0]], w=0),
        "_real_b": example("single"),
        "_intersection": example("own-term"),
        "_skinny_degree": example("triangle"),
        "_senses": Program("packing", [[0]], w=0),
        "_covering_delta": Program("covering", [[0]], b=0, X=0),
        "_on_trees": example("own-term"),
        "_two_neighbours": example("triangle"),
    }
    for name, program in harmless.items():
        assert getattr(errata_module, name)(Case(program))[0].stands, name


def test_reproduce():
    found = reproduce(seed=1, sample=6)
    assert found.verdict == "holds" and list(found.records) == list(STATEMENTS)
    assert all(r.tried == len(EXAMPLES) + 6 and r.applied and r.steps for r in found.records.values())
    assert (
        not found.complete
        and found.records["corollary-11"].partial
        and not found.records["theorem-4"].partial
    )

    unused = replace(found, records=found.records | {"theorem-17": Record("theorem-17", tried=5)})
    assert (unused.verdict, unused.failures) == ("refuted", ["theorem-17 never applied"])
    believed = replace(found, records={"converse": Record("converse", applied=5)})
    assert believed.failures == ["converse is false, but was never refuted"]
    assert (
        "|L| = 2 never arose"
        in replace(found, leaves=found.leaves - type(found.leaves)({2: 10**6})).failures[0]
    )
    fixed = replace(found.errata[0], printed=found.errata[0].corrected)
    assert replace(found, errata=[fixed]).failures == ["erratum 1 does not reproduce"]
    assert (
        replace(found, records={"claim-3": Record("claim-3", applied=1, incomplete=1)}).verdict
        == "incomplete"
    )


def test_a_refuted_statement_is_a_failure_that_can_be_pasted_back():
    record = Record("theorem-4")
    record.add(check(example("fractional-b"), "theorem-4", drop="integral-b")[0])
    assert "Program('packing', [[0]], b=['1/2'], w=[1], X=[1])" in record.failure
