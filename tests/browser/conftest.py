"""One real stack and one Chromium for all browser tests; a fresh user and page for each.

WINDROW_FRONTEND_DIR names a built frontend to use; without it one is built. WINDROW_TEST_DATA names the data folder
of a `windrow up` that is already running, to use in the place of a new one. CHROMIUM names the browser.
"""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.workspace import PATIENCE_S
from tests.stack import ROOT, Stack

TIMEOUT_MS = 1000 * PATIENCE_S
CHROMIUM_FLAGS = [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-gpu-compositing",  # the emulated GPU is slow, so it draws WebGL only
    "--disable-background-networking",
]
CHROMIUM_NAMES = [
    "chromium-headless-shell",  # the lightest
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
]

expect.set_options(timeout=TIMEOUT_MS)


@pytest.fixture(scope="session")
def stack(tmp_path_factory):
    if running := os.environ.get("WINDROW_TEST_DATA"):
        stack = Stack(running)
        stack.origin = (stack.data / "origin").read_text()
        yield stack
        return
    folder = tmp_path_factory.mktemp("stack")
    frontend = os.environ.get("WINDROW_FRONTEND_DIR")
    if not frontend:
        frontend = str(folder / "frontend")
        command = ["npx", "vite", "build", "--outDir", frontend, "--emptyOutDir", "--logLevel", "error"]
        subprocess.run(command, cwd=ROOT / "frontend", check=True)
    with Stack(folder / "data", WINDROW_FRONTEND_DIR=frontend) as stack:
        yield stack


@pytest.fixture(scope="session")
def browser():
    found = filter(None, map(shutil.which, [os.environ.get("CHROMIUM", ""), *CHROMIUM_NAMES]))
    path = next(found, None) or pytest.fail("Chromium is not installed; install it, or name it in CHROMIUM")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)
        yield chromium
        chromium.close()


@pytest.fixture
def user(stack):
    return stack.new_user()


@pytest.fixture
def allowed_errors():
    """Add a pattern for each console error that the test provokes, such as "status of 409"."""
    return []


@pytest.fixture
def open_page(stack, browser, allowed_errors, request):
    """`open_page(user)` gives a signed-in page in a browser profile of its own, and `open_page()` a visitor's.

    The test fails on any console error, uncaught exception or request to another host.
    """
    pages, errors = [], []

    def check_host(sent):
        if sent.url.startswith("http") and not sent.url.startswith(stack.origin):
            errors.append(f"a request left the server: {sent.url}")

    def check_message(message):
        if message.type == "error":
            errors.append(f"{message.text} ({message.location['url']})")

    def open_one(user=None):
        context = browser.new_context(base_url=stack.origin, viewport={"width": 1366, "height": 768}, locale="en-GB")
        context.set_default_timeout(TIMEOUT_MS)
        page = context.new_page()
        page.on("console", check_message)
        page.on("pageerror", lambda error: errors.append(f"uncaught: {error.stack or error}"))
        page.on("request", check_host)
        pages.append(page)
        if user:
            page.goto(user.link)
        return page

    failures_before = request.session.testsfailed
    yield open_one
    for number, page in enumerate(pages):
        if request.session.testsfailed > failures_before and not page.is_closed():
            picture = Path(tempfile.gettempdir(), "windrow-failures", f"{request.node.originalname}-{number}.png")
            page.screenshot(path=picture)
            request.node.add_report_section("teardown", "screenshot", str(picture))
        page.context.close()
    assert [error for error in errors if not any(re.search(allowed, error) for allowed in allowed_errors)] == []


@pytest.fixture
def page(open_page, user):
    return open_page(user)


@pytest.fixture(scope="session")
def axe():
    """`axe(page)` fails on any serious or critical accessibility finding in what the page shows now."""
    source = (ROOT / "frontend/node_modules/axe-core/axe.min.js").read_text()

    def check(page):
        # Evaluated and not added as a script, which the page's content security policy would refuse.
        if not page.evaluate("'axe' in window"):
            page.evaluate(f"() => {{ {source} }}")
        findings = page.evaluate("axe.run({resultTypes: ['violations']}).then(found => found.violations)")
        serious = [
            f"{finding['id']}: {node['html'][:200]}: {node['failureSummary']}"
            for finding in findings
            if finding["impact"] in ("serious", "critical")
            for node in finding["nodes"]
        ]
        assert not serious, "\n".join(serious)

    return check
