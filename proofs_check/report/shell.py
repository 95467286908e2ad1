"""What both reports are set in: one HTML page that needs no other file and no network."""

from collections.abc import Mapping
from importlib.resources import files

from proofs_check.statements.views import STYLE
from toolkit.support.hypertext import Content, Html, tag

_SOURCE = (
    "Even and Halabi, Analysis of the Min-Sum Algorithm for Packing and Covering Problems via Linear "
    "Programming (arXiv:1302.3518), checked in exact arithmetic."
)


def page(title: str, opening: Content, chapters: Mapping[str, Content]) -> str:
    """The `opening`, and then each chapter under its heading."""
    style, script = (files(__package__).joinpath(f"page.{kind}").read_text("utf-8") for kind in ("css", "js"))
    head = [
        tag("meta", charset="utf-8"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        # Without an icon of its own, a browser asks the server for one.
        tag("link", rel="icon", href="data:,"),
        tag("style", Html(STYLE + style)),
    ]
    contents = tag("nav", (tag("a", heading, href=f"#{_anchor(heading)}") for heading in chapters))
    main = [
        tag("header", tag("h1", title), tag("p", _SOURCE, class_="aside"), contents),
        opening,
        ([tag("h2", heading, id=_anchor(heading)), content] for heading, content in chapters.items()),
    ]
    viewer = tag("dialog", tag("button", "Close", type="button"), tag("div"), aria_label="A figure, enlarged")
    body = tag("body", tag("main", main, class_="minsum"), viewer, tag("script", Html(script)))
    return f"<!DOCTYPE html>\n{tag('html', tag('head', head), body, lang='en')}\n"


def _anchor(heading: str) -> str:
    return heading.lower().replace(",", "").replace(" ", "-")


def capitalised(heading: str) -> str:
    """A heading from the catalogue, as the start of a line."""
    return heading[:1].upper() + heading[1:]
