import os
import shutil
import subprocess
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import matplotlib
import matplotlib.pyplot as plt
import pytest
from browser import CHROMIUM, bare_page, chromium
from support import BUILD, REPOSITORY, ROOT

matplotlib.use("agg")


def require(program, advice):
    """A missing program skips a test, but in CI it fails it."""
    if not program:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop(advice)


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    for item in items:
        if "needs_browser" in getattr(item, "fixturenames", ()):  # a notebook's cell has none
            item.add_marker(pytest.mark.browser)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.fixture(scope="session")
def needs_browser():
    require(CHROMIUM, "no browser: install Chromium, or set CHROMIUM to its path")


@pytest.fixture
def needs_tex():
    require(
        shutil.which("pdflatex"), "no pdflatex: install TeX, such as Debian's texlive-latex-base"
    )


@pytest.fixture(scope="module")
def browser(needs_browser):
    with chromium() as running:
        yield running


@pytest.fixture
def show(browser):
    """Opens a page with the widget that a function makes."""
    page, faults = browser.new_page(viewport={"width": 820, "height": 900}, has_touch=True), []
    page.on("pageerror", lambda error: faults.append(str(error)))

    def open_page(make):
        page.set_content(bare_page(make))
        page.wait_for_selector(".fdoc-panel")
        return page

    yield open_page
    page.close()
    assert faults == []


@pytest.fixture(scope="session")
def build(needs_browser, tmp_path_factory):
    """A fresh build of the book, as the workflow publishes it."""
    folder = tmp_path_factory.mktemp("book")
    environment = os.environ | {"GITHUB_REPOSITORY": REPOSITORY}
    subprocess.run([*BUILD, ROOT, "-W", "-n", "--path-output", folder], env=environment, check=True)
    return folder / "_build" / "html"


@pytest.fixture(scope="session")
def served(build):
    """The book's address on a local server, under a sub-path."""

    class Quiet(SimpleHTTPRequestHandler):
        # Types that a browser shows, and saves only if the link asks for that.
        extensions_map = {".ipynb": "application/x-ipynb+json", ".md": "text/plain"}

        def log_message(self, *args):
            pass

    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(Quiet, directory=build.parents[1])
    ) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/_build/html"
        server.shutdown()


@pytest.fixture(params=["from disk", "served"])
def site(request, build, served):
    """The book's address, in each of the ways that it is read."""
    return served if request.param == "served" else build.as_uri()
