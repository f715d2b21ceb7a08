"""What needs a layout of its own on a phone."""

import pytest
from browser import at_rest
from pages import TALL_PHONE, visit
from playwright.sync_api import expect

pytestmark = pytest.mark.layout


def test_a_claim_and_its_verdict_are_in_view_together(browser, served):
    page, faults = visit(browser, served, "book/reproduction")
    page.set_viewport_size(TALL_PHONE)
    at_rest(page)
    boxes = "all => all.map((e) => e.getBoundingClientRect())"
    cells = page.eval_on_selector_all("#verdicts td", boxes)
    assert len(cells) > 80 and all(0 <= c["left"] < c["right"] <= 390 for c in cells)
    rows = page.eval_on_selector_all("#verdicts tr", boxes)
    assert max(row["height"] for row in rows) < TALL_PHONE["height"] / 2
    page.close()
    assert faults == []


def test_a_long_word_of_a_title_fits_in_a_wide_font(browser, served):
    page, faults = visit(browser, served, "notebooks/04_regularization")
    page.set_viewport_size({"width": 320, "height": 640})
    page.add_style_tag(content="h1 { font-family: monospace }")
    expect(page.locator("article h1 .headerlink")).to_be_in_viewport(ratio=1)
    page.close()
    assert faults == []
