"""The pages as handouts."""

import re

import pytest
from browser import at_rest
from pages import PAGES, visit
from playwright.sync_api import expect

#: In CSS pixels, inside margins of 0.4 inches. A4 is the narrower, and Letter the shorter.
PAPERS = {"A4": {"width": 717, "height": 1046}, "Letter": {"width": 739, "height": 979}}
CHAPTER = "notebooks/01_introduction"

CUT_OFF = """() => [...document.querySelectorAll("article :not(mjx-container *, svg *), mjx-math")]
  .filter((e) => e.checkVisibility())
  .filter((e) => e.getBoundingClientRect().right > innerWidth ||
    e.scrollWidth > e.clientWidth + 1 && getComputedStyle(e).overflowX !== "visible")
  .map((e) => e.textContent.slice(0, 60))"""
OUTSIDE_THE_TEXT = """() => [...document.querySelectorAll("body > :not(:has(main))")]
  .filter((e) => e.checkVisibility())
  .map((e) => e.innerText.trim())
  .filter(Boolean)"""
# Columns break as pages do, and a script can see where.
SPLIT_THOUGH_SHORT = """() => {
  const article = document.querySelector("article");
  const short = [...article.querySelectorAll(".cell_input, .cell details, .fdoc-live, img, tr")]
    .filter((e) => e.offsetHeight < innerHeight);
  const columns = `column-width: ${article.offsetWidth}px; column-fill: auto`;
  article.style = `height: ${innerHeight}px; ${columns}`;
  const split = short.filter((e) => e.getClientRects().length > 1);
  article.style = "";
  return split.map((e) => e.textContent.slice(0, 60));
}"""


@pytest.mark.layout
@pytest.mark.parametrize("name", PAGES)
def test_nothing_is_cut_off_or_split(browser, served, name):
    page, faults = visit(browser, served, name)
    page.eval_on_selector_all("article details", "all => all.forEach((e) => e.open = true)")
    page.emulate_media(media="print")
    for size in PAPERS.values():
        page.set_viewport_size(size)
        at_rest(page)
        assert page.evaluate(CUT_OFF) == []
        assert page.evaluate(SPLIT_THOUGH_SHORT) == []
    page.close()
    assert faults == []


def printed(page):
    """The PDF, without its dates."""
    return re.sub(rb"\(D:.*?\)", b"", page.pdf(format="A4", print_background=True))


@pytest.mark.layout
def test_the_dark_theme_prints_as_the_light_one(browser, site):
    page, faults = visit(browser, site, CHAPTER)
    at_rest(page)
    light = printed(page)
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    at_rest(page)
    is_the_same = printed(page) == light
    assert is_the_same and page.get_attribute("html", "data-theme") == "dark"
    page.close()
    assert faults == []


def test_the_theme_is_light_for_as_long_as_the_page_prints(browser, served):
    page, faults = visit(browser, served, "book/references")
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    for event, theme in [("beforeprint", "light"), ("afterprint", "dark")]:
        page.evaluate("(type) => dispatchEvent(new Event(type))", event)
        assert page.get_attribute("html", "data-theme") == theme
    page.close()
    assert faults == []


def test_nothing_of_the_screen_prints_over_the_text(browser, served):
    page, faults = visit(browser, served, "book/references")
    for top in (600, 300):
        page.evaluate("(top) => scrollTo({ top, behavior: 'instant' })", top)
        at_rest(page)
    expect(page.get_by_text("Back to top")).to_have_count(0)
    page.get_by_label("Download this page").click()
    page.locator(".btn-download-pdf-button").hover()
    expect(page.get_by_role("tooltip")).to_have_text("Print to PDF")
    page.emulate_media(media="print")
    assert page.evaluate(OUTSIDE_THE_TEXT) == []
    page.close()
    assert faults == []


def test_solutions_print_as_the_reader_left_them(browser, served):
    page, faults = visit(browser, served, CHAPTER)
    solutions = page.locator("article details:has(> summary:text-is('Solution'))")
    solutions.first.locator("summary").click()
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    shown = [solution.locator("> p").first.is_visible() for solution in solutions.all()]
    assert shown[:2] == [True, False]
    page.close()
    assert faults == []
