"""A real JupyterLab, started by `fdi-edu lab`, and Chromium to drive it."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time

import pytest

from tests.support import unavailable

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
OFFLINE = [
    "--LabApp.news_url=None",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
SETTINGS = {
    "notebook-extension:tracker": {"windowingMode": "none"},  # keep every cell in the page
    "apputils-extension:notification": {"fetchNews": "false"},
}


def free_port():
    """Jupyter tries port 8888 well before it takes it, so two workers could both choose it."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@pytest.fixture(scope="module")
def browser():
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        unavailable('Playwright is not installed: pip install -e ".[dev]"')
    path = os.environ.get("FDI_EDU_CHROMIUM") or shutil.which("chromium")
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=path, args=QUIET)
        except Error:
            unavailable("No Chromium: run `playwright install chromium`, or set FDI_EDU_CHROMIUM.")
        yield chromium
        chromium.close()


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    home = tmp_path_factory.mktemp("jupyter")
    folders = {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    command = [sys.executable, "-m", "fdi_edu", "lab", "--no-browser", "--allow-root", *OFFLINE]
    command.append(f"--port={free_port()}")
    with (home / "log").open("w") as log:
        process = subprocess.Popen(command, cwd=home, env=os.environ | folders, stderr=log)
    try:
        deadline = time.monotonic() + 90
        while "is running at" not in (home / "log").read_text(errors="replace"):
            assert process.poll() is None and time.monotonic() < deadline, (
                home / "log"
            ).read_text()
            time.sleep(0.2)
        (record,) = (home / "RUNTIME").glob("jpserver-*.json")
        yield json.loads(record.read_text())
    finally:
        process.terminate()
        process.wait(30)


@pytest.fixture
def run_lesson(browser, server):
    """Open a lesson in a window 1,280 pixels wide, run all its cells, and return the page."""
    from playwright.sync_api import expect

    context = browser.new_context(viewport={"width": 1280, "height": 900})
    context.set_default_timeout(150_000)
    expect.set_options(timeout=150_000)
    api, token = f"{server['url']}api", {"Authorization": f"token {server['token']}"}
    for plugin, setting in SETTINGS.items():
        address = f"{server['url']}lab/api/settings/@jupyterlab/{plugin}"
        assert context.request.put(address, data={"raw": json.dumps(setting)}, headers=token).ok

    def run(name=None):
        page = context.new_page()
        place = f"lab/tree/{name}?reset&" if name else "?"
        page.goto(f"{server['url']}{place}token={server['token']}")
        page.locator("#jp-main-statusbar").get_by_text("| Idle").wait_for()
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator('.lm-Menu [data-command="runmenu:run-all"]').click()
        # Stored lessons hold no live widget, so a lab proves that this run has started.
        page.locator(".fdi-lab").first.wait_for()
        expect(page.locator(".jp-InputPrompt", has_text="[*]")).to_have_count(0)
        return page

    yield run
    for page in context.pages:
        page.close()
    for session in context.request.get(f"{api}/sessions", headers=token).json():
        context.request.delete(f"{api}/sessions/{session['id']}", headers=token)
    context.close()
