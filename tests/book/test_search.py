"""The site's search."""

import pytest
from pages import TYPESET, visit
from playwright.sync_api import expect


@pytest.fixture
def search(browser, site):
    """Opens the results for some words."""
    page, faults = visit(browser, site, "search")

    def results(words):
        field = page.locator(".bd-search-container [name=q]")
        field.fill(words)
        with page.expect_navigation():
            field.press("Enter")
        page.wait_for_selector(".search-summary:not(:empty)")
        return page.locator("ul.search li")

    yield results
    page.close()
    assert faults == []


def test_either_spelling_finds_the_books_word_in_every_excerpt(search):
    spellings = {
        "Peclet": "Péclet",
        "Troltzsch": "Tröltzsch",
        "regularisation": "regular",
        "neighbor": "neighbour",
        "semism": "semismooth",
    }
    for typed, written in spellings.items():
        texts = search(typed).all_text_contents()
        assert texts and all(written.lower() in text.lower() for text in texts), typed


def follow(hit):
    """Click a hit; return what it lands on."""
    with hit.page.expect_navigation():
        hit.locator("a").click()
    hit.page.evaluate(TYPESET)
    return hit.page.locator("article :target")


#: What is typed, the name of a hit, and the address and the text on which that lands.
LANDINGS = {
    "prose": ("Péclet", "", "12_convection", "Péclet number"),
    "theorem": ("Theorem 4.1", "", "04_regularization", "Theorem 4.1 (the paper’s)"),
    "entry": ("solve", "", "api.html#fdoc.solve", "fdoc.solve("),
    "code": ("partly_observed", "", "your_own_problem", "def partly_observed"),
    "folded solution": ("wrong limit", "Discretize, then optimize › Exercises", "03_", "limit"),
    "folded cell": ("Check of Exercise 4.2", "Regularization › Exercises", "04_", "# Check of"),
}


@pytest.mark.parametrize(
    ("site", "kind"),
    [*(("served", kind) for kind in LANDINGS), ("from disk", "folded cell")],
    indirect=["site"],
)
def test_the_first_hit_lands_on_the_thing_itself(search, kind):
    words, name, address, text = LANDINGS[kind]
    target = follow(search(words).filter(has_text=name).first)
    assert address in target.page.url
    expect(target).to_contain_text(text)
    expect(target).to_be_in_viewport()


@pytest.mark.layout
@pytest.mark.parametrize("site", ["served"], indirect=True)
@pytest.mark.parametrize("kind", LANDINGS)
def test_all_of_a_hit_is_in_view(search, kind):
    words, name, *_ = LANDINGS[kind]
    expect(follow(search(words).filter(has_text=name).first)).to_be_in_viewport(ratio=1)


def test_when_nothing_is_found_the_glossary_is_offered(search):
    assert "Glossary" in follow(search("xyzzy").page.locator(".search-summary")).inner_text()


def test_excerpts_are_typeset_and_a_query_stays_text(search):
    hits = search("Theorem 4.1")
    hits.locator("mjx-container").first.wait_for()
    assert "\\(" not in "".join(hits.all_inner_texts())
    for words in ("<b>xyzzy</b>", "?"):
        assert search(words).count() == 0
        assert "No section" in hits.page.inner_text("#search-results")
