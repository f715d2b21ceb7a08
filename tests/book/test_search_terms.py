"""The search knows a symbol or a compound word in each of its spellings."""

import re
import unicodedata

import pytest
from pages import visit

SEARCH = """(words) => {
  document.getElementById("search-results").replaceChildren();
  Search.performSearch(words);
  return [...Search.output.querySelectorAll("li > a")].map((a) => a.textContent);
}"""
SECTIONS = """() => fdocPages.flatMap(({ sections }) => sections.map(({ title, passages }) => [
  [...new Set([sections[0].title, title])].join(" › "),
  [title, ...passages.map(({ text }) => text)].join(" "),
]))"""
SMALL_GREEK = "αβγδεζηθικλμνξοπρστυφχψω"


@pytest.fixture(scope="module")
def page(browser, served):
    page, faults = visit(browser, served, "search")
    yield page
    page.close()
    assert faults == []


@pytest.fixture(scope="module")
def sections(page):
    return page.evaluate(SECTIONS)


def found(page, words):
    """The names of the sections, best first."""
    return page.evaluate(SEARCH, words)


def having(sections, pattern):
    return {name for name, text in sections if re.search(pattern, text)}


@pytest.mark.parametrize(
    "words", ["H1", "H^1", "H¹", "$H^{1}$", "h1", "H1 regularisation", "H1 penalty"]
)
def test_the_papers_penalty_leads_to_its_chapter(page, words):
    assert found(page, words)[0].startswith("4. Regularization")


@pytest.mark.parametrize(
    ("spellings", "written"),
    [
        (["H1 penalty", "H¹ penalty"], r"H(\^1\\\)|¹) penalty"),
        (["L2 norm", "L² norm", "L^2 norm", "l2 norm"], r"L(\^2\\\)|²) norm"),
        (["L∞", r"L^\infty", "Linf", "L-infinity", "ℓ∞"], r"\\infty|∞"),
        (["O(h^2)", "O(h²)", "O(h2)", "O(h**2)"], r"O\(h\^2\)"),
        (["Q2", "Q_2", "Q₂", "q2"], r"Q[_^]?2"),
        (["Δ_h", r"\Delta_h", "Delta_h"], r"(Δ|Delta)_h"),
        (["ϵ", "epsilon", r"\varepsilon"], r"ε|\\varepsilon"),
        (["µ", "mu", "Mu"], r"\\mu\b"),  # the micro sign, which keyboards have
        (["omega"], r"\\[Oo]mega"),
        (["lambda"], r"λ|\blambda\b"),
        (["∇", "nabla"], r"∇|\\nabla"),
        (["semi-smooth", "semi smooth", "semismooth"], "[Ss]emismooth"),
        (["noncommutative", "non-commutative", "non commutative"], "[Nn]on-commutative"),
        (["multi-grid", "multigrid"], "multigrid"),
        (["saddlepoint", "saddle point"], "saddle-point"),
        (["tradeoff", "trade-off"], "trade-off"),
        (["Cauchy-Schwarz"], "Cauchy–Schwarz"),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_each_spelling_finds_every_section_with_the_books(page, sections, spellings, written):
    expected = having(sections, written)
    assert expected
    for words in spellings:
        assert expected <= set(found(page, words)), words


@pytest.mark.parametrize("words", ["H²", "H2"])
def test_a_sobolev_space_is_not_a_power_of_the_spacing(page, sections, words):
    assert set(found(page, words)) == having(sections, r"\bH(\^2|²)") != set(found(page, "h²"))


@pytest.mark.parametrize("letter", SMALL_GREEK + SMALL_GREEK.upper())
def test_a_greek_letter_finds_itself_and_its_name_and_nothing_else(page, sections, letter):
    name = unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    name = name.capitalize() if letter.isupper() else name
    before = r"\\" if name == "lambda" else "(?<![A-Za-z])(var)?"  # or it is Python's keyword
    expected = having(sections, f"{letter}|{before}{name}(?![A-Za-z])")
    assert set(found(page, letter)) == set(found(page, f"\\{name}")) == expected


def test_the_parts_of_a_word_are_found_only_side_by_side(page, sections):
    assert set(found(page, "righthand")) == having(sections, "[Rr]ight[- ]hand")
