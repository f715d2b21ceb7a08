"""Every page of the built book, in a browser. The pages and their sliders come from _toc.yml."""

import re
from urllib.parse import urlsplit
from urllib.request import url2pathname

import nbformat
import pytest
from axe_playwright_python.sync_playwright import Axe
from browser import at_rest, pictures, settle
from pages import DESKTOP, LAPTOP, PAGES, PHONE, TALL_PHONE, TYPESET, visit
from playwright.sync_api import expect
from support import REPOSITORY, ROOT

# A line that starts so is a cell's value, or is named in order to be shown.
SHOWS_SLIDERS = re.compile(r"^(?:\w+ = )?fdoc\.widgets\.(?:explore|sweep)\(", re.MULTILINE)


def code_on(name):
    """The source of a page's code cells, but for those whose output is removed."""
    if name.startswith("notebooks"):
        cells = nbformat.read(ROOT / f"{name}.ipynb", 4).cells
        cells = [f"{c.metadata.get('tags')}\n{c.source}" for c in cells if c.cell_type == "code"]
    else:
        text = (ROOT / f"{name}.md").read_text("utf-8")
        cells = re.findall(r"```\{code-cell\}(.*?)```", text, re.DOTALL)
    return "\n".join(cell for cell in cells if not re.search("remove-(cell|output)", cell))


SLIDERS = {name: len(SHOWS_SLIDERS.findall(code_on(name))) for name in PAGES}


def resize(page, size):
    page.set_viewport_size(size)
    at_rest(page)


@pytest.fixture(scope="module", params=PAGES)
def name(request):
    return request.param


@pytest.fixture(scope="module")
def opened(browser, served, name):
    """Each page is loaded once, since its mathematics is slow to set."""
    page, faults = visit(browser, served, name)
    yield page, faults
    page.close()


@pytest.fixture
def page(opened):
    page, faults = opened
    resize(page, DESKTOP)
    yield page
    found = faults.copy()
    faults.clear()  # or they would fail the next test too
    assert found == []


def test_content(page, build, name):
    assert (build / f"{name}.html").stat().st_size < 1.5e6
    assert page.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0
    assert not re.search(r"<Explorer|<Sweep|<Figure|0x[0-9a-f]{6}", page.inner_text("article"))
    headers = page.locator("article th").all_text_contents()
    assert all(map(str.strip, headers)), "a table has a column without a header"
    labels = page.locator("article .field-list > dt").all_text_contents()
    assert "Type:" not in labels, "Sphinx takes what precedes a colon for an attribute's type"
    prose = " ".join(page.locator("article :is(p, td, h1, h2)").all_inner_texts())
    if name == "notebooks/your_own_problem":  # it quotes, as code, the TeX that stays text
        prose = prose.replace(page.inner_text("article p code:has-text('$')"), "", 1)
    assert not re.search(r"\$|\\[a-z]{2}", prose)
    for alt, width in page.eval_on_selector_all(
        "article img", "a => a.map(i => [i.alt, i.naturalWidth])"
    ):
        assert width > 0 and len(alt.split()) > 5


@pytest.mark.layout
@pytest.mark.parametrize("size", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_nothing_sticks_out(page, size):
    resize(page, size)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    cut_off = "a => a.filter(m => m.getBoundingClientRect().left < 0).length"
    assert page.eval_on_selector_all("mjx-container[display] mjx-math", cut_off) == 0
    too_wide = "a => a.filter(e => e.scrollWidth > e.clientWidth).length"
    assert page.eval_on_selector_all(".fdoc-live", too_wide) == 0


def test_no_answer_shows_unasked(page, name):
    count = page.locator("article strong", has_text=re.compile(r"^Exercise \d")).count()
    solutions = page.locator("article details:has(> summary:text-is('Solution'))")
    checks = page.locator("article .cell", has_text=re.compile("# (Check|Solution) of Exercise"))
    assert solutions.count() == checks.count() == count
    assert solutions.locator("> :not(summary):visible").count() == 0
    assert checks.locator(":is(pre, .cell_output):visible").count() == 0
    for solution in solutions.all():
        solution.locator("summary").press("Enter")
        assert solution.locator("> p").first.is_visible()
        solution.locator("summary").press("Enter")


@pytest.fixture
def unfolded(page):
    """The page on a phone, with all that is folded open."""
    resize(page, PHONE)
    folded = page.evaluate_handle("[...document.querySelectorAll('article details:not([open])')]")
    folded.evaluate("all => all.forEach(e => e.open = true)")
    yield page
    folded.evaluate("all => all.forEach(e => e.open = false)")


@pytest.mark.layout
def test_whatever_scrolls_has_a_cue_and_takes_keys(unfolded):
    page = unfolded
    uncued = """() => [...document.querySelectorAll('article :not(mjx-container *, pre *)')]
        .filter(e => e.scrollWidth > e.clientWidth + 1)
        .filter(e => ['auto', 'scroll'].includes(getComputedStyle(e).overflowX))
        .filter(e => !e.matches('.more-right[tabindex="0"]:has(+ .scroll-cue)'))"""
    page.wait_for_function(f"({uncued})().length === 0", polling=100)
    for box in page.locator(".scrolls").last.element_handles():
        box.press("ArrowRight")
        page.wait_for_function("e => e.matches('.more-left')", arg=box)


@pytest.mark.layout
def test_formulas_that_must_fit_a_phone_do(unfolded):
    """A formula in a line of text cannot scroll, and a number must not hide off the screen."""
    too_wide = """all => all
        .filter(e => e.querySelector('mjx-container').offsetWidth > e.clientWidth + 1)
        .map(e => e.textContent)"""
    assert unfolded.eval_on_selector_all("span.math, div.math:has(mjx-labels)", too_wide) == []


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe(page, theme):
    page.emulate_media(color_scheme=theme)
    page.wait_for_selector(f"html[data-theme={theme}]")
    at_rest(page)
    options = {
        "resultTypes": ["violations"],
        "preload": False,  # it would ask for style sheets at wrong addresses
        "rules": {"empty-table-header": {"enabled": False}},  # blind to formulas; see test_content
    }
    if theme == "dark":  # nothing but colour differs
        options["runOnly"] = ["color-contrast", "link-in-text-block"]
    ours = {"include": ["article.bd-article"], "exclude": ["mjx-container > *"]}
    found = Axe().run(page, ours, options).response["violations"]
    assert {v["id"]: [node["html"][:120] for node in v["nodes"][:3]] for v in found} == {}


def test_each_passage_that_the_search_knows_is_on_the_page(page, served, name):
    """After the page's scripts have run, and in plain sight once its folds are open."""
    page.add_script_tag(url=f"{served}/_static/passages/{name}.js")
    ids = page.evaluate("fdocPages[0].sections.flatMap((s) => [s, ...s.passages]).map((p) => p.id)")
    lost = """(ids) => {
      const folded = [...document.querySelectorAll("article details:not([open])")];
      folded.forEach((e) => e.open = true);
      const lost = ids.filter((id) => !document.getElementById(id)?.checkVisibility());
      folded.forEach((e) => e.open = false);
      return lost;
    }"""
    assert ids and page.evaluate(lost, ids) == []


def test_links_and_download(page, build, served, name):
    downloads = []
    for url in set(page.eval_on_selector_all("a[href]", "a => a.map(x => x.href)")):
        if url.startswith("http://127.0.0.1"):
            link = urlsplit(url.removeprefix(f"{served}/"))
            target = build / url2pathname(link.path)
            assert target.is_file(), url
            assert not link.fragment or f'id="{link.fragment}"' in target.read_text("utf-8"), url
            downloads += [target] * (target.suffix == ".ipynb")
    if name.startswith("notebooks"):
        (download,) = downloads
        unnamed = download.read_text("utf-8").replace(REPOSITORY, "", 1)
        assert nbformat.reads(unnamed, 4) == nbformat.read(ROOT / f"{name}.ipynb", 4)


def press(page, key):
    page.keyboard.press(key)
    settle(page)


def move_slider(page, widget, slider):
    """Within two steps the picture or its scale changes, and End and Home reach the ends."""
    start, low, high = slider.evaluate("e => [e.value, e.min, e.max]")
    key = "ArrowLeft" if start == high else "ArrowRight"

    def look():
        return pictures(widget), widget.locator("text.scale").all_text_contents()

    before = look()
    press(page, key)
    if look() == before:
        press(page, key)
    assert look() != before, slider.get_attribute("name")
    for key, end in [("End", high), ("Home", low)]:
        press(page, key)
        assert slider.input_value() == end and pictures(widget), widget.inner_text()
    slider.evaluate("(e, v) => { e.value = v; e.dispatchEvent(new Event('input')) }", start)


def use_control(page, widget, control):
    """Work the control that has the focus by its keys, and put it back."""
    kind = control.evaluate("e => e.type ?? e.role ?? e.localName")
    before = pictures(widget), widget.inner_text()
    if kind == "range":
        move_slider(page, widget, control)
    elif kind == "select-one":
        first = control.evaluate("e => e.selectedIndex === 0")
        press(page, "ArrowDown" if first else "ArrowUp")
        assert (pictures(widget), widget.inner_text()) != before
        press(page, "ArrowUp" if first else "ArrowDown")
    elif kind == "summary":
        for is_open in (False, True):
            press(page, "Enter")
            assert control.evaluate("e => e.parentNode.open") == is_open
    elif kind in ("checkbox", "radio"):
        checked = control.is_checked()
        there, back = ("Space", "Space") if kind == "checkbox" else ("ArrowRight", "ArrowLeft")
        press(page, there)
        assert control.is_checked() != checked
        press(page, back)
    else:  # a surface turns, a drawing takes a dab, and the button clears it
        for key in ("ArrowLeft", "Space") if kind == "application" else ("Space",):
            press(page, key)
        assert pictures(widget) != before[0], kind
        if kind == "button":  # the controls that follow need a drawing to act on
            widget.get_by_label("Paint the target").press("Space")
            control.focus()
    settle(page)


@pytest.mark.layout
def test_every_panel_fits_a_laptop(page):
    """As it opens, and with any one slider at either end; and unfolded, in each view."""
    resize(page, LAPTOP)
    move = "(e, to) => { e.value = to; e.dispatchEvent(new Event('input')) }"
    for widget in page.locator(".fdoc-live:visible").all():
        assert widget.bounding_box()["height"] <= 720
        for slider in widget.locator("> .fdoc-controls [type=range]").all():
            for position in slider.evaluate("e => [e.min, e.max, e.value]"):
                slider.evaluate(move, position)
                settle(page)
                assert widget.bounding_box()["height"] <= 720, widget.inner_text()
        widget.locator("summary").click()
        first = widget.locator("[name=picture]:checked").element_handles()
        for tab in [*widget.locator("[name=picture]").element_handles(), *first]:
            tab.check()
            assert widget.bounding_box()["height"] <= 720, widget.inner_text()
        widget.locator("summary").click()


def test_every_control_takes_keys_and_tab_leaves(page, name):
    # An explorer of one's own problem has no Python here, and stays a still.
    assert page.locator(".fdoc-sliders").count() >= SLIDERS[name]
    for widget in page.locator(".fdoc-live").all():
        widget.evaluate("e => { while (e = e.closest('details:not([open])')) e.open = true }")
        assert pictures(widget), widget.inner_text()
        for fold in widget.locator("summary").all():
            fold.click()
        stops = ":is(select, input, button, summary, [tabindex]):visible"
        idle = ":disabled, [type=radio]:not(:checked)"
        controls = widget.locator(f"{stops}:not({idle})").element_handles()
        controls[0].focus()
        for control in controls:
            assert control.evaluate("e => e === document.activeElement")
            use_control(page, widget, control)
            page.keyboard.press("Tab")
        assert not widget.evaluate("e => e.contains(document.activeElement)")


def test_the_book_works_from_files(browser, build):
    page, faults = visit(browser, build.as_uri(), PAGES[0])
    page.wait_for_selector(".fdoc-readout:has-text('h = 1/')")
    page.close()
    assert faults == [] and SLIDERS[PAGES[0]] == 1


@pytest.mark.layout
@pytest.mark.parametrize(
    ("size", "kinds"),
    [(LAPTOP, ["map", "convergence"]), (TALL_PHONE, ["map"])],
    ids=["laptop", "phone"],
)
def test_the_landing_pages_first_screen(browser, served, size, kinds):
    page, faults = visit(browser, served, PAGES[0])
    resize(page, size)
    for kind in kinds:
        box = page.locator(f".fdoc-{kind}").bounding_box()
        assert 0 < box["y"] < size["height"] - box["height"]
    page.close()
    assert faults == []


@pytest.mark.parametrize("size", [LAPTOP, TALL_PHONE], ids=["laptop", "phone"])
def test_the_landing_page_shows_three_sliders(browser, served, size):
    page, faults = visit(browser, served, PAGES[0])
    resize(page, size)
    controls = page.locator(".fdoc-live :is(input, select):visible")
    assert controls.evaluate_all("all => all.map((e) => e.name)") == ["gamma", "n", "alpha"]
    page.close()
    assert faults == []


def test_the_landing_page_bends_a_flat_line_to_slope_two(browser, served):
    page, faults = visit(browser, served, PAGES[0])
    widget = page.locator(".fdoc-live")
    expect(widget).to_contain_text("the order is 0.0")
    widget.locator("[name=gamma]").fill("0")  # the exponent of γ = 1
    expect(widget).to_contain_text("the order is 2.0")
    page.close()
    assert faults == []


def go_to_the_closing_table(page):
    page.get_by_role("link", name="One table").click()
    page.wait_for_url("**/06_conclusions.html#*")
    page.evaluate(TYPESET)
    return page.locator(":target .fdoc-table", has_text="no constraint")


def test_the_landing_page_leads_to_the_closing_table(browser, served):
    page, faults = visit(browser, served, PAGES[0])
    expect(go_to_the_closing_table(page)).to_be_visible()
    page.close()
    assert faults == []


@pytest.mark.layout
@pytest.mark.parametrize("size", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_all_of_the_closing_table_is_in_view_on_arrival(browser, served, size):
    page, faults = visit(browser, served, PAGES[0])
    resize(page, size)
    table = go_to_the_closing_table(page)
    expect(table.locator("tr").first).to_be_in_viewport()
    expect(table.locator("tr").last).to_be_in_viewport()
    page.close()
    assert faults == []


def test_front_door(browser, served):
    page, faults = visit(browser, served, "search")
    page.goto(f"{served}/index.html", wait_until="commit")
    page.wait_for_url("**/book/index.html")
    page.close()
    assert faults == []
