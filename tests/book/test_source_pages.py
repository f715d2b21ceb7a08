"""The pages of source code."""

import pytest
from browser import at_rest
from pages import visit
from playwright.sync_api import expect
from support import ROOT


def longest_line(path):
    return max(map(len, path.read_text("utf-8").splitlines()))


WIDEST = max((ROOT / "fdoc").rglob("[!_]*.py"), key=longest_line).relative_to(ROOT)
#: With entries of the API and without, a folder's page, and that with the longest line.
MODULES = ["fdoc/operators", "fdoc/discrete", "fdoc/solvers/bounds", WIDEST.as_posix()[:-3]]


@pytest.mark.layout
@pytest.mark.parametrize("module", dict.fromkeys(MODULES))
def test_no_line_is_cut_on_a_desktop(browser, served, module):
    page, faults = visit(browser, served, f"_modules/{module}")
    at_rest(page)
    assert page.locator("article pre").evaluate("e => e.scrollWidth - e.clientWidth") == 0
    page.close()
    assert faults == []


def test_in_print_a_module_has_a_title_and_may_start_right_below_it(browser, served):
    page, faults = visit(browser, served, "_modules/fdoc/schemes")
    page.emulate_media(media="print")
    expect(page.get_by_role("heading", name="Source code for fdoc.schemes")).to_be_visible()
    for box in ("article .highlight", "article pre"):
        expect(page.locator(box)).to_have_css("break-inside", "auto")
    page.close()
    assert faults == []
