"""The errata in their two classes, each with both readings on its witness."""

from collections.abc import Sequence

from proofs_check.errata import KINDS, Erratum, Reading
from proofs_check.statements.typesetting import typeset
from toolkit.support.hypertext import Html, markup, tag


def errata_section(errata: Sequence[Erratum], *, folded: bool) -> Html:
    """All of them. If they are `folded`, each opens on a click."""
    opening = "Where the paper's arXiv text needs a correction. Each is recomputed on a witness of its own."
    classes = {heading: [e for e in errata if e.kind == kind] for kind, heading in KINDS.items()}
    return markup(
        tag("p", opening),
        (
            [tag("h3", heading, class_="class"), (_entry(erratum, folded) for erratum in members)]
            for heading, members in classes.items()
            if members
        ),
    )


def _entry(erratum: Erratum, folded: bool) -> Html:
    outcome = None if erratum.reproduces else tag("b", " ✗ does not reproduce", class_="fault")
    entries = (
        ("As printed", _reading(erratum.printed)),
        ("Corrected", _reading(erratum.corrected)),
        ("Witness", tag("code", repr(erratum.witness))),
    )
    return tag(
        "details",
        tag("summary", f"{erratum.number}. {erratum.place}", outcome),
        tag("dl", ([tag("dt", label), tag("dd", content)] for label, content in entries)),
        id=f"erratum-{erratum.number}",
        class_="erratum",
        open=None if folded and erratum.reproduces else "",
    )


def _reading(reading: Reading) -> Html:
    # A program that the evidence quotes is code, not a formula.
    before, code, after = reading.evidence.partition(repr(reading.elsewhere) if reading.elsewhere else "\n")
    found = tag("p", typeset(before), tag("code", code) if code else None, typeset(after), class_="aside")
    return markup(typeset(reading.text), found)
