"""The files that a lesson offers: its notebooks, the glossary, and the package."""

import base64
import json
import zipfile
from pathlib import Path

from paper_lib import catalog
from paper_lib.command import course
from paper_lib.files.resources import GLOSSARY

FOLDER, PACKAGE = "_files", "paper-lib.zip"
# What pip needs to build the package.
_PARTS = (
    *("pyproject.toml", "constraints.txt", "README.md", "LICENSE", "CITATION.cff"),
    *("paper_lib/**/*.*", "notebooks/*.*", "data/**/*.*", "figures/*/claims.csv"),
)


def write(root: Path, site: Path) -> None:
    files = {GLOSSARY.name: GLOSSARY.read_bytes()}
    for notebook in catalog.notebooks():
        files[f"students/{notebook.path.name}"] = course.student_edition(notebook.path)
        if _has_two_parts(notebook):
            files[f"core/{notebook.path.name}"] = course.student_edition(notebook.path, core=True)
        files[f"solutions/{notebook.path.name}"] = notebook.path.read_bytes()
    for name, content in files.items():
        (path := site / FOLDER / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        # Opened from a folder, a page may not save or read a file, but it may run a script.
        script = f"saveFile({json.dumps(path.name)}, '{base64.b64encode(content).decode()}');\n"
        path.with_name(f"{path.name}.js").write_bytes(script.encode())
    with zipfile.ZipFile(site / FOLDER / PACKAGE, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in package_files(root):
            archive.write(path, Path("paper-lib", path.relative_to(root)))


def package_files(root: Path) -> list[Path]:
    paths = (path for part in _PARTS for path in root.glob(part))
    return sorted(path for path in paths if "__pycache__" not in path.parts)


def offer(notebook: catalog.Notebook) -> str:
    """A paragraph of Markdown for the top of a lesson."""

    def link(path: str, text: str, kind: str = "save") -> str:
        return f'<a class="{kind}" href="../{FOLDER}/{path}" download>{text}</a>'

    file = notebook.path.name
    core = f"{link(f'core/{file}', 'Part 1 alone')}, " if _has_two_parts(notebook) else ""
    return (
        f"Download this lesson's {link(f'students/{file}', 'notebook')}, {core}or the one "
        f"{link(f'solutions/{file}', 'with solutions')}, and keep "
        f"{link(GLOSSARY.name, 'the glossary')} beside it. "
        f"To run it, download the package, {link(PACKAGE, PACKAGE, 'package')}, "
        "and [install](../docs/install.md) it. That is also the file to upload on Colab."
    )


def _has_two_parts(notebook: catalog.Notebook) -> bool:
    return notebook.name not in catalog.PRIMERS
