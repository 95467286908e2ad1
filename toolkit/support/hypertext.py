"""HTML for notebooks and reports. Every string is escaped unless it is `Html` already."""

import html
from collections.abc import Iterable

from toolkit.support.phrases import printable

_VOID = frozenset({"br", "img", "link", "meta"})


class Html(str):
    """Markup, as opposed to text."""


Content = str | None | Iterable["Content"]


def markup(*contents: Content) -> Html:
    """The contents in a row. Text is escaped, with its control characters spelled out."""
    pieces = []
    for content in contents:
        if isinstance(content, Html):
            pieces.append(str(content))
        elif isinstance(content, str):
            pieces.append(html.escape(printable(content)))
        elif content is not None:
            pieces.append(markup(*content))
    return Html("".join(pieces))


def tag(name: str, /, *contents: Content, **attributes: str | None) -> Html:
    """An element. The attribute ``aria_label`` is written aria-label, and ``class_`` class.

    >>> print(tag("td", "a < b", class_="name"))
    <td class="name">a &lt; b</td>
    """
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{markup(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return Html(f"<{name}{written}>" + ("" if name in _VOID else f"{markup(*contents)}</{name}>"))


def table(header: Iterable[Content], rows: Iterable[Iterable[Content]], **attributes: str | None) -> Html:
    """A table in which the first cell of each row is its heading."""
    head = tag("thead", tag("tr", (tag("th", cell, scope="col") for cell in header)))
    body = (
        tag("tr", tag("th", first, scope="row"), (tag("td", cell) for cell in rest)) for first, *rest in rows
    )
    return tag("table", head, tag("tbody", body), **attributes)
