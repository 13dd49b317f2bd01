"""How soon each lesson's controls answer in Chromium, and how much its page loads.

Run `make site` first.
"""

import sys
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

ROOT = Path(__file__).resolve().parent.parent
sys.path.append(str(ROOT / "tests"))

import browser  # noqa: E402

# The second frame starts only when the first, with the new picture, has been painted.
VISIT_EVERY_STATE = """async form => {
    const frame = () => new Promise(requestAnimationFrame), times = [];
    for (const figure of form.querySelectorAll("figure")) {
        await frame();
        const start = performance.now();
        figure.dataset.state.split("-").map(Number).forEach((choice, i) => {
            const field = form.elements[i];
            field[{checkbox: "checked", range: "value"}[field.type] ?? "selectedIndex"] = choice;
        });
        form.dispatchEvent(new Event("input"));
        await figure.querySelector("img").decode();
        await frame();
        await frame();
        times.push(performance.now() - start);
    }
    return times.sort((a, b) => a - b);
}"""


def main() -> None:
    lessons = sorted(ROOT.glob("build/site/notebooks/[0-9]*.html"))
    if not (lessons and browser.CHROMIUM):
        print("Skipped the site's controls, which need `make site` and chromium on the PATH")
        return
    with browser.chromium() as chromium, browser.offline_page(chromium) as (page, _):
        loaded: set[str] = set()
        page.on("request", lambda request: loaded.add(url2pathname(urlsplit(request.url).path)))
        for lesson in lessons:
            loaded.clear()
            page.goto(lesson.as_uri())
            page.evaluate("window.MathJax?.startup?.promise")
            form = page.locator(".explorer")
            form.scroll_into_view_if_needed()
            times = form.evaluate(VISIT_EVERY_STATE)
            size = sum(Path(file).stat().st_size for file in loaded)
            print(
                f"{lesson.stem}: {len(times)} states, median {times[len(times) // 2]:.0f} ms, "
                f"slowest {times[-1]:.0f} ms, {size / 1e6:.1f} MB"
            )


if __name__ == "__main__":
    main()
