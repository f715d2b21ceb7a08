"""Drive Chromium and JupyterLab on this machine, for the tests and the benchmarks."""

import json
import os
import runpy
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from unittest.mock import patch

import nbformat
from playwright.sync_api import expect, sync_playwright

from fdoc.widgets import assets

BOOK = Path(__file__).resolve().parents[1] / "book"
CHROMIUM = os.environ.get("CHROMIUM") or next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
PATIENCE = 120  # seconds to wait for a condition; only a failing test waits so long


class PatientBrowser:
    """Its pages wait with PATIENCE for everything. Playwright's 30 s fail on a busy machine."""

    def __init__(self, browser):
        self._browser = browser

    def new_page(self, **options):
        page = self._browser.new_page(**options)
        page.context.set_default_timeout(1000 * PATIENCE)  # which covers the tabs that it opens
        return page


@contextmanager
def chromium():
    expect.set_options(timeout=1000 * PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])
        yield PatientBrowser(browser)
        browser.close()


def bare_page(make):
    """The HTML of a page that holds what the book would show for the widget `make()`."""
    with patch.dict(os.environ, {assets.BOOK: "1"}):
        data, _ = make()._repr_mimebundle_()
    script = runpy.run_path(str(BOOK / "_ext" / "fdoc_script.py"))["page_script"]()
    return f"<style>{assets.STYLE}</style><script>{script}</script>{data['text/html']}"


def settle(page):
    """Wait for the picture that an input has asked for."""
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")


def at_rest(page):
    """Wait for what follows a change of size or theme: observers, and then transitions."""
    settle(page)
    settle(page)
    page.wait_for_function("document.getAnimations().every((a) => a.playState !== 'running')")


def pictures(within):
    """A hash of each picture's pixels or line, without its axes and text."""
    read = "all => all.map((e) => e.toDataURL?.() ?? e.getAttribute('points'))"
    drawn = within.locator(".fdoc-picture :is(canvas, .data)")
    return [hash(picture) for picture in drawn.evaluate_all(read)]


def port_of(server, folder: Path):
    """From the server's file, which it writes only after it has logged that it is running."""
    deadline = time.monotonic() + PATIENCE
    while server.poll() is None and time.monotonic() < deadline:
        with suppress(StopIteration, json.JSONDecodeError):
            return json.loads(next(folder.glob("jpserver-*.json")).read_text("utf-8"))["port"]
        time.sleep(0.1)
    log = (folder / "log").read_text("utf-8", "replace")
    raise RuntimeError(f"JupyterLab did not start:\n{log}")


@contextmanager
def jupyterlab(browser, folder: Path, cells):
    """A page on which a private JupyterLab has run a notebook of these cells."""
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, folder / "try.ipynb")
    token = secrets.token_hex()
    private = ("JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTERLAB_WORKSPACES_DIR")
    environment = os.environ | dict.fromkeys(private, str(folder)) | {"JUPYTER_TOKEN": token}
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command += [  # none of its features that go online
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.news_url=",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with open(folder / "log", "w", encoding="utf-8") as log:
        server = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
    page = browser.new_page(viewport={"width": 1400, "height": 8000})
    try:
        port = port_of(server, folder)
        page.goto(f"http://127.0.0.1:{port}/lab/tree/try.ipynb?token={token}")
        kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
        page.wait_for_function(f"{kernel}?.status === 'idle'")
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        yield page
    finally:
        page.close()
        server.terminate()
        server.wait(PATIENCE)
