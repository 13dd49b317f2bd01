"""Drive JupyterLab and static pages in the system's Chromium."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

import nbformat
from playwright.sync_api import sync_playwright

# Chrome is first, since recent Ubuntu lets no loose build of Chromium start its sandbox.
NAMES = ("google-chrome", "chromium", "chromium-browser")
CHROMIUM = next(filter(None, map(shutil.which, NAMES)), None)
NO_CHROMIUM = "chromium is not on PATH"
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PATIENCE = 300  # seconds
NOTEBOOK = "window.notebook"  # set by open_notebook
PICTURE = """async panel => {
    const picture = panel.querySelector('img.widget-image');
    const bytes = await (await fetch(picture.src)).arrayBuffer();
    return new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)).join();
}"""


@contextmanager
def chromium():
    root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        # Playwright adds --headless, and --no-sandbox unless it is asked for the sandbox.
        launch = playwright.chromium.launch
        with launch(executable_path=CHROMIUM, args=FLAGS, chromium_sandbox=not root) as browser:
            yield browser


@contextmanager
def offline_page(browser):
    """A page, and a list of its script errors and of its requests to other machines, which fail."""
    problems = []

    def refuse(route):
        problems.append(f"requested {route.request.url}")
        route.abort()

    with browser.new_page(viewport={"width": 1400, "height": 1000}) as page:
        page.set_default_timeout(60_000)
        page.route(lambda url: urlsplit(url).hostname not in (None, "127.0.0.1"), refuse)
        page.on("pageerror", lambda error: problems.append(f"raised {error}"))
        yield page, problems


@contextmanager
def jupyterlab(folder, scratch, env):
    """Yields its URL."""
    settings = scratch / "JUPYTERLAB_SETTINGS" / "@jupyterlab" / "apputils-extension"
    settings.mkdir(parents=True)
    (settings / "notification.jupyterlab-settings").write_bytes(b'{"fetchNews": "false"}')
    command = [
        *(sys.executable, "-m", "jupyterlab"),
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        "--ServerApp.jpserver_extensions=jupyter_lsp=False",
    ]
    with _serving(command, "lab", folder, scratch, env) as url:
        yield url


def classic(python, folder, name):
    """The same for one file in Notebook 6."""
    command = [python, "-m", "notebook", "--no-mathjax"]
    return _serving(command, f"notebooks/{name}", folder, folder, os.environ)


@contextmanager
def _serving(command, page, folder, scratch, env):
    """Serve `folder` with none of the user's settings."""
    own = ("JUPYTER_CONFIG", "JUPYTER_DATA", "JUPYTER_RUNTIME", "JUPYTERLAB_SETTINGS")
    env = env | {f"{name}_DIR": str(scratch / name) for name in (*own, "JUPYTERLAB_WORKSPACES")}
    env["JUPYTER_TOKEN"] = token = secrets.token_hex(16)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options, log = ["--ip=127.0.0.1", f"--port={port}", "--no-browser"], scratch / "server.log"
    with log.open("wb") as file:
        command = [*command, *options, "--allow-root"]
        server = subprocess.Popen(command, cwd=folder, env=env, stdout=file, stderr=file)
    try:
        wait_for(lambda: b"is running at" in log.read_bytes() or server.poll() is not None)
        assert server.poll() is None, log.read_bytes()
        yield f"http://127.0.0.1:{port}/{page}?token={token}"
    finally:
        server.terminate()
        server.wait(PATIENCE)


def wait_for(condition, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.1)


def open_notebook(page, name):
    page.wait_for_function("window.jupyterapp", polling=200)
    page.evaluate(
        """async path => {
            await jupyterapp.restored;
            window.notebook = await jupyterapp.commands.execute('docmanager:open', {path});
            window.ran = false;
        }""",
        name,
    )
    kernel = f"{NOTEBOOK}?.sessionContext?.session?.kernel"
    page.wait_for_function(f"{kernel}?.status === 'idle'", polling=200)


def run_all(page):
    """Choose Run All Cells, and wait until it ends."""
    page.evaluate(
        "() => { jupyterapp.commands.execute('notebook:run-all-cells').finally(() => ran = true) }"
    )
    page.wait_for_function("window.ran", polling=500, timeout=PATIENCE * 1000)


def run_all_in_classic(page):
    """Notebook 6 first asks the kernel for its widgets, and then redraws any that it shows. If the
    kernel starts slowly, that question waits behind our cells, and the redrawing loses them.
    """
    ready = "window.Jupyter?.notebook?.kernel?.widget_manager && Jupyter.notebook._fully_loaded"
    page.wait_for_function(f"{ready} && Jupyter.notebook.kernel.is_connected()")
    answered = "new Promise(reply => Jupyter.notebook.kernel.execute('', {shell: {reply}}))"
    for _ in range(3):  # Its question takes two turns.
        page.evaluate(f"() => {answered}.then(() => null)")
    page.evaluate("Jupyter.notebook.execute_all_cells()")


def contents(page):
    return nbformat.reads(page.evaluate(f"{NOTEBOOK}.model.toString()"), 4)


def show_panel(page, cell):
    """Scroll to the widget of the cell with this index."""
    index = f"[data-windowed-list-index='{cell}']"
    panel = page.locator(f"{index} .jp-OutputArea-output > .widget-vbox")

    def arrived():  # JupyterLab only guesses the heights of cells that it has not drawn yet.
        page.evaluate(f"{NOTEBOOK}.content.scrollToItem({cell}, 'start')")
        return panel.locator("img.widget-image").is_visible()

    wait_for(arrived, seconds=60)
    return panel


def picture(panel):
    return panel.evaluate(PICTURE)


def move_first_control(panel):
    control = panel.locator("input[type=checkbox], .noUi-handle, .ui-slider-handle, select").first
    if control.get_attribute("type") == "checkbox":
        control.click()
    elif control.get_attribute("role") == "slider":
        at_top = control.get_attribute("aria-valuenow") == control.get_attribute("aria-valuemax")
        control.press("PageDown" if at_top else "PageUp")
    elif "ui-slider-handle" in (control.get_attribute("class") or ""):  # ipywidgets 7
        control.press("PageUp")
    else:
        # In a list, since the oldest Playwright takes a bare 0 for no choice at all.
        control.select_option(index=[0 if control.evaluate("menu => menu.selectedIndex") else 1])


def assert_answers(panel):
    before = picture(panel)
    move_first_control(panel)
    wait_for(lambda: picture(panel) != before, seconds=60)
    assert "Error" not in panel.inner_text()


def close_notebook(page):
    """End its kernel, and save nothing."""
    page.evaluate(
        f"async () => {{ const n = {NOTEBOOK}; await n.sessionContext.shutdown(); n.dispose() }}"
    )
