"""The pages that come from figures/: the gallery, the scorecard, and the front page's verdicts."""

import json
from collections.abc import Iterator
from html import escape

import pandas as pd

from paper_lib import catalog, claims
from paper_lib.files.resources import FIGURES
from website import alt_text, lessons

HEADINGS = {"says": "finding", "control": "a wrong model that its tests reject"}
PAPERS = {
    "01_iwasaki2004": "Touch, 2004",
    "02_dunn2007": "Navigation, 2007",
    "04_rakowski2013": "Crawling, 2013",
    "05_rakowski2017": "Crawling, 2017",
}


def front_page(template: str) -> str:
    picture = alt_text.of("00_connectome", "animal")
    return template.replace("% headlines", headlines()).replace("% the worm in words", picture)


def headlines() -> str:
    """Each paper's first finding with its verdict, and how many of them all stand."""
    committed, rows = claims.read_all(FIGURES), []
    for notebook, subject in PAPERS.items():
        name = catalog.short_name(notebook)
        verdicts = claims.verdicts(name, committed[name])
        first, standing = verdicts.iloc[0], (verdicts.verdict == "stands").sum()
        rows.append(
            f"- [{subject}](notebooks/{notebook}.ipynb). {escape(first.says)}. "
            f"This **{first.verdict}**. Of {len(verdicts)} findings, {standing} stand in full."
        )
    return "\n".join(rows)


def figures(notebook: catalog.Notebook) -> Iterator[tuple[str, str]]:
    """The name of each figure, and the heading that it stands under."""
    heading = ""
    for cell in json.loads(notebook.path.read_bytes())["cells"]:
        if cell["cell_type"] == "markdown":
            headings = [line for line in cell["source"] if line.startswith("#")]
            heading = headings[-1].lstrip("#0123456789. ").strip() if headings else heading
        names = map(lessons.figure_name, cell.get("outputs", []))
        yield from ((name, heading) for name in names if name)


def gallery(notebooks: list[catalog.Notebook]) -> str:
    parts = ["# Gallery", "Every figure of the course, in order. Click on one to enlarge it."]
    for notebook in notebooks:
        parts += [
            f"## {notebook.title}",
            f"From [{notebook.name}](notebooks/{notebook.path.name}).",
        ]
        parts.append("````{container} gallery\n%")
        for name, heading in figures(notebook):
            path = f"figures/{catalog.short_name(notebook.name)}/{name}"
            still = (FIGURES.parent / f"{path}.pdf").exists()  # An animation has no PDF.
            caption = f"{heading} ([{name}.pdf]({path}.pdf))" if still else heading
            options = f":alt: {json.dumps(alt_text.of(notebook.name, name))}\n:width: 100%"
            parts.append(f"```{{figure}} {path}.png\n{options}\n\n{caption}\n```")
        parts.append("````")
    return "\n\n".join(parts)


def scorecard(notebooks: list[catalog.Notebook]) -> str:
    def html(table: pd.DataFrame, index: bool = False) -> str:
        text = table.to_html(index=index, classes="claims", border=0)
        return f'```{{raw}} html\n<div class="table-wrapper">{text}</div>\n```'

    committed = claims.read_all(FIGURES)
    names = {n.title: catalog.short_name(n.name) for n in notebooks}
    tables = {title: committed[name] for title, name in names.items() if len(committed[name])}
    parts = [
        "# Findings and scorecard",
        "Whether each paper's findings stand, and then the claims behind them. The "
        "[manual](docs/scorecard.md) defines the verdicts and the columns.",
    ]
    for title, table in tables.items():
        verdicts = claims.verdicts(names[title], table)
        if len(verdicts):
            parts += [f"## {title}", html(verdicts.rename(columns=HEADINGS))]
    parts += [
        "## The claims",
        "These counts are of independent results alone. The tables below have every row.",
        html(claims.independent(tables).drop(columns="not_comparable"), index=True),
    ]
    for title, table in tables.items():
        parts.append(f"### {title}")
        for status in reversed(claims.STATUSES):
            rows = table[table.status == status].drop(columns=["id", "status"])
            if len(rows):
                parts += [f"#### {status} ({len(rows)})", html(rows.loc[:, rows.ne("").any()])]
    return "\n\n".join(parts)
