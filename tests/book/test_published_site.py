"""What the workflow's build adds to the site, served from a subfolder as Pages serves it."""

import nbformat
import pytest
from playwright.sync_api import expect
from support import REPOSITORY

HOW_TO = "notebooks/your_own_problem"


@pytest.fixture
def page(browser):
    page = browser.new_page()
    yield page
    page.close()


@pytest.mark.parametrize("name", ["book/index", HOW_TO])
def test_a_page_says_how_to_install_from_the_repository(page, served, name):
    page.goto(f"{served}/{name}.html")
    text = page.inner_text("article")
    assert f'pip install "fdoc[widgets] @ git+https://github.com/{REPOSITORY}"' in text
    assert 'pip install ".[widgets]"' not in text


def test_the_launch_buttons_lead_to_this_notebook(page, served):
    page.goto(f"{served}/{HOW_TO}.html")
    page.get_by_label("Launch interactive content").click()
    addresses = {
        "Binder": f"https://mybinder.org/v2/gh/{REPOSITORY}/main?urlpath=lab/tree/",
        "Colab": f"https://colab.research.google.com/github/{REPOSITORY}/blob/main/",
    }
    for service, address in addresses.items():
        button = page.locator(".dropdown-launch-buttons a:visible", has_text=service)
        expect(button).to_have_attribute("href", f"{address}{HOW_TO}.ipynb")


def download(page, suffix):
    """The file that a click in the Download menu saves."""
    page.get_by_label("Download this page").click()
    with page.expect_download() as started:
        page.get_by_role("link", name=suffix, exact=True).click()
    return started.value


@pytest.mark.parametrize(("name", "suffix"), [(HOW_TO, ".ipynb"), ("book/index", ".md")])
def test_download_saves_the_source_under_its_name(page, build, served, name, suffix):
    page.goto(f"{served}/{name}.html")
    saved, source = download(page, suffix), build / "_sources" / f"{name}{suffix}"
    assert saved.suggested_filename == source.name
    assert saved.path().read_bytes() == source.read_bytes()
    assert page.context.pages == [page]


def test_a_downloaded_notebook_knows_where_to_install_from(page, served):
    page.goto(f"{served}/{HOW_TO}.html")
    cells = nbformat.read(download(page, ".ipynb").path(), 4).cells
    assert sum(f'FDOC_REPOSITORY = "{REPOSITORY}"' in cell.source for cell in cells) == 1
