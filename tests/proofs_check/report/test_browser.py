"""The report in headless Chromium, from a file."""

import os
import shutil

import pytest

from proofs_check.report import write_report
from proofs_check.statements import check
from tests.pictures import awkward
from toolkit import example

playwright = pytest.importorskip("playwright.sync_api")
pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not installed")


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    broken = check(example("fractional-b"), "theorem-7", drop="integral-b")
    write_report(check(awkward(), ["theorem-4", "theorem-9"]) + broken, path, title="W" * 80)
    return path.as_uri()


@pytest.fixture(scope="module")
def browser():
    flags = ["--disable-background-networking", "--disable-component-update"]
    with playwright.sync_playwright() as driver:
        launched = driver.chromium.launch(
            executable_path=shutil.which("chromium"),
            args=flags,
            # Chromium's sandbox refuses to start as root.
            chromium_sandbox=not (hasattr(os, "geteuid") and os.geteuid() == 0),
        )
        yield launched
        launched.close()


@pytest.fixture(scope="module")
def tab(browser, address):
    """One tab for all tests, because opening one takes longer than most of them."""
    context = browser.new_context(offline=True)
    page, complaints = context.new_page(), []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("dialog", lambda dialog: (complaints.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda r: r.url == address or r.url.startswith("data:") or complaints.append(r.url))
    yield page, complaints
    context.close()


@pytest.fixture(params=[1100, 360], ids=["desktop", "phone"])
def page(request, tab, address):
    page, complaints = tab
    complaints.clear()
    page.set_viewport_size({"width": request.param, "height": 800})
    page.goto(address)
    page.evaluate("scrollTo(0, 0)")
    yield page
    assert not complaints


def position(stepper):
    return int(stepper.locator(".slide:visible h5").inner_text().split()[1])


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def test_the_buttons_walk_through_the_proof_and_the_picture_changes(page):
    stepper, pictures = page.locator(".stepper").first, []
    for step in range(1, 16):
        assert position(stepper) == step and fits(page)
        pictures.append(stepper.locator(".slide:visible img").screenshot())
        stepper.locator(".next").click(force=True)
    assert position(stepper) == 15 and len(set(pictures)) == 15
    stepper.get_by_text("Previous").click()
    assert position(stepper) == 14
    stepper.get_by_role("button", name="Step 3", exact=True).click()
    assert position(stepper) == 3


def test_the_arrow_keys_move_the_proof_that_is_in_sight(page):
    first, second = page.locator(".stepper").all()
    for key in ("ArrowLeft", "ArrowRight", "ArrowRight", "ArrowLeft", "Shift+ArrowRight"):
        page.keyboard.press(key)
    assert (position(first), position(second)) == (2, 1)
    first.focus()
    second.evaluate("stepper => stepper.scrollIntoView({block: 'center'})")
    page.keyboard.press("ArrowRight")
    assert (position(first), position(second)) == (2, 2)


def test_every_picture_loads_and_nothing_widens_the_page(page):
    page.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    assert page.evaluate("[...document.images].filter(image => image.naturalWidth > 0).length") == 20
    assert page.locator("img").count() == 20 and fits(page)


def test_a_figure_has_its_own_size_or_can_be_enlarged_to_it(page):
    figures, enlarged = page.locator("figure:visible").all(), 0
    for figure in figures:
        picture, button = figure.locator("img"), figure.locator(".enlarge")
        natural = int(picture.get_attribute("width"))
        if picture.bounding_box()["width"] < 0.85 * natural:
            button.click()
            assert page.locator("dialog img").bounding_box()["width"] == natural and fits(page)
            page.keyboard.press("ArrowRight")
            page.get_by_text("Close", exact=True).click()
            enlarged += 1
        else:
            assert not button.is_visible()
    assert not page.locator("dialog").is_visible() and position(page.locator(".stepper").first) == 1
    assert enlarged or page.viewport_size["width"] > 1000


def test_an_index_is_lower_than_its_letter(page):
    letter, index = (
        part.bounding_box() for part in page.locator("blockquote msub").first.locator("mi").all()
    )
    assert index["y"] + index["height"] > letter["y"] + letter["height"] + 2
    assert page.locator(".letter").first.evaluate("mi => getComputedStyle(mi).fontStyle") == "italic"


def test_without_scripts_all_steps_are_listed(browser, address):
    page = browser.new_page(java_script_enabled=False)
    page.goto(address)
    assert page.locator(".slide:visible").count() == 17 and not page.locator("button:visible").count()
    page.close()
