"""What a result is about: a program, or a structure with every real w, and the algorithm that runs on it."""

from collections.abc import Hashable

from proofs_check.report.glossary import Glossary
from proofs_check.statements import STATEMENTS, Case, Result
from proofs_check.statements.paper.terms import the_program
from proofs_check.statements.views import paragraphs
from toolkit import EXAMPLES, Program, example
from toolkit.minsum.variant import STANDARD
from toolkit.support.hypertext import Content, Html, markup, tag
from toolkit.support.phrases import at_least, counted


def for_all_weights(result: Result) -> bool:
    """Whether the question was about every real w. Only a refutation then has weights that matter."""
    return result.statement in STATEMENTS and result.numbers.get("weights") == "real"


def subject(result: Result) -> Hashable:
    """Equal for the results that one description serves."""
    program = result.case.program
    if for_all_weights(result):
        return program.with_weights([0] * program.n), None
    return program, result.case.variant


def size(program: Program) -> str:
    """Such as 'packing program with 4 variables and 6 rows'."""
    return f"{program.kind} program with {counted(program.n, 'variable')} and {counted(program.m, 'row')}"


def example_name(program: Program) -> str | None:
    """The name of the example that this program is."""
    return next((name for name in EXAMPLES if example(name) == program), None)


def description(result: Result, glossary: Glossary) -> Html:
    """The subject of a result in words, over its matrix."""
    program = result.case.program
    if for_all_weights(result):
        goal = "maximises" if program.sense > 0 else "minimises"
        words = (
            f"The program {goal} w x over integers 0 <= x <= X with A x {at_least(-program.sense)} b. Its LP "
            "allows fractions. Only A, b and X are fixed: each verdict is about every real w at once, and a "
            "refutation names weights of its own."
        )
        return markup(paragraphs([words], None), matrix(program, "The matrix. Its weights play no part."))
    words_once = glossary.unsaid([the_program(program)])
    return markup(paragraphs(words_once, program), algorithm(result.case), matrix(program, "The matrix"))


def algorithm(case: Case) -> Html | None:
    """How min-sum departs from the paper's, if it does."""
    if case.variant == STANDARD:
        return None
    words = f"This is not the paper's algorithm: min-sum runs here with {case.variant.describe()}."
    return tag("p", words, class_="caveat")


def matrix(program: Program, summary: Content) -> Html:
    """A program, folded away."""
    return tag("details", tag("summary", summary), tag("div", program._repr_html_(), class_="wide matrix"))
