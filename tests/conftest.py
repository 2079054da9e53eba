"""Fixtures that several test packages share."""

import os
import shutil

import pytest

# As in the command: on tiny matrices, BLAS threads only take a core from the other worker.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

BROWSER_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")


@pytest.fixture(scope="module")
def browser():
    """Headless Chromium from PATH.

    One for each module, since Playwright keeps an event loop running in the main thread, and
    the tests of notebooks and of Dask need their own.
    """
    executable = next(filter(None, map(shutil.which, BROWSER_NAMES)), None)
    if executable is None:
        pytest.skip("there is no Chromium on PATH")
    api = pytest.importorskip("playwright.sync_api")
    with api.sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """An offline page. A network request, script error or console error fails the test."""
    faults = []

    def note_request(request):
        if not request.url.startswith(("file:", "data:", "blob:", "about:")):
            faults.append(f"network request: {request.url}")

    def note_message(message):
        if message.type == "error":
            faults.append(f"console error: {message.text}")

    context = browser.new_context(offline=True, viewport={"width": 1280, "height": 900})
    context.on("request", note_request)
    context.on("console", note_message)
    context.on("weberror", lambda failure: faults.append(f"script error: {failure.error}"))
    yield context.new_page()
    context.close()
    assert not faults
