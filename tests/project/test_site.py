import subprocess
import sys

import browser
import pytest

from paper_lib import catalog, claims


@pytest.fixture(scope="module")
def site(root, tmp_path_factory):
    pytest.importorskip("myst_nb", reason="the site extra is not installed")
    folder = tmp_path_factory.mktemp("site")
    subprocess.run([sys.executable, root / "scripts/build_site.py", folder], check=True)
    return folder


def test_the_site_has_every_figure_and_every_claim(site, root):
    gallery = (site / "gallery.html").read_text(encoding="utf-8")
    assert gallery.count("<figure") == len(list(root.glob("figures/*/*.png")))
    tables = claims.read_all(root / "figures")
    counts = claims.summary(tables).sum(axis=1)
    verdicts = [claims.verdicts(name, table) for name, table in tables.items()]
    scorecard = (site / "scorecard.html").read_text(encoding="utf-8")
    assert scorecard.count("<tr>") == counts.sum() + (counts > 0).sum() + sum(map(len, verdicts))
    assert scorecard.rindex("does not stand") < scorecard.index("fixed</th>")


@pytest.mark.skipif(not browser.CHROMIUM, reason=browser.NO_CHROMIUM)
def test_every_page_shows_its_pictures_and_equations_offline(site):
    pages, equations = [path for path in site.rglob("*.html") if "_static" not in path.parts], 0
    assert {n.name for n in catalog.notebooks()} <= {path.stem for path in pages}
    with browser.chromium() as chromium, browser.offline_page(chromium) as (page, problems):
        page.on("requestfailed", lambda request: problems.append(f"lacks {request.url}"))
        for path in pages:
            page.goto(path.as_uri())
            page.evaluate("window.MathJax?.startup?.promise")
            written = page.locator(".math").count()
            assert page.locator(".math mjx-container").count() == written, path.name
            assert page.locator("mjx-merror").count() == 0, path.name
            equations += written
    assert problems == []
    assert equations
