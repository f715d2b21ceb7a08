"""Every wait in a browser takes its limit from one setting."""

import pytest
from playwright.sync_api import TimeoutError

WAITS = {
    "click": lambda page: page.click("button"),
    "condition": lambda page: page.wait_for_function("false"),
    "navigation": lambda page: page.wait_for_url("**/elsewhere"),
}


@pytest.mark.parametrize("wait", WAITS)
def test_a_page_waits_as_long_as_patience_says(browser, monkeypatch, wait):
    monkeypatch.setattr("browser.PATIENCE", 0.125)
    page = browser.new_page()
    with pytest.raises(TimeoutError, match=r"Timeout 125(\.0)?ms"):
        WAITS[wait](page)
    page.close()
