"""Record what a release promises, for the tests that hold later ones to it.

Usage: python scripts/record_release.py COMMIT. It runs that commit's own package, and writes
tests/releases/COMMIT.json (its names) and COMMIT.zip. That holds its notebooks, files that it
stored, a write that was cut off, and a course folder before and after marking.
"""

import ast
import importlib
import inspect
import io
import json
import os
import pkgutil
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from types import ModuleType
from typing import Any

RELEASES = Path(__file__).resolve().parent.parent / "tests" / "releases"
DOCUMENTED = {
    "docs/api.md": ["connectome", "ablations", "circuit_fit"],
    "docs/your-data.md": ["connectome:Connectome", "wiring:Wiring", "circuit_fit.results:Result"],
}
# Run by the command, and kept whole. Of the others we keep the tables, to save space.
WHOLE = "your_circuit"
SEARCH = ["reproduce", "dunn2007", "--scale", "paper", "-p", "seed", "3", "--workers", "1"]
COURSE = Path("teaching")
CUT_OFF = Path("cut_off")
# It replaces one run by another, and dies when the first of the two tables is in place.
DYING_WRITE = f"""
import os
from pathlib import Path
from paper_lib.files import outputs

def replace_and_die(source, target):
    os.rename(source, target)
    os._exit(9)

folder = Path("{CUT_OFF}")
outputs.publish(folder, dict.fromkeys(["a.csv", "b.csv"], b"earlier"), dict())
os.replace = replace_and_die
outputs.publish(folder, dict.fromkeys(["a.csv", "b.csv"], b"later"), dict())
"""

names: dict[str, str] = {}


def seen(owner: Any, attribute: str) -> Any:
    """`owner.attribute`, noted with its signature if it belongs to the package."""
    value = getattr(owner, attribute)
    home = owner if isinstance(owner, ModuleType | type) else type(owner)
    where = home.__name__ if isinstance(home, ModuleType) else f"{home.__module__}:{home.__name__}"
    if where.startswith("paper_lib") and not isinstance(value, ModuleType):
        joint = ":" if isinstance(home, ModuleType) else "."
        names[f"{where}{joint}{attribute}"] = signature(getattr(home, attribute, None))
    return value


def signature(value: Any) -> str:
    """Such as "a b= * c= **", where = marks a default and * starts the keywords."""
    if not callable(value):
        return ""
    words = []
    for p in inspect.signature(value).parameters.values():
        if p.kind == p.KEYWORD_ONLY and not {"*", "*args"} & set(words):
            words.append("*")
        stars = {p.VAR_POSITIONAL: "*args", p.VAR_KEYWORD: "**"}
        words.append(stars.get(p.kind, p.name + "=" * (p.default is not p.empty)))
    return f"({' '.join(words)})"


class Noting(ast.NodeTransformer):
    def visit_Attribute(self, node: ast.Attribute) -> ast.expr:
        self.generic_visit(node)
        if not isinstance(node.ctx, ast.Load):
            return node
        return ast.Call(ast.Name("_seen", ast.Load()), [node.value, ast.Constant(node.attr)], [])


def follow(twin: Path) -> None:
    """Run a notebook and note what it uses, then add what its untaken branches name."""
    source, space = twin.read_text(encoding="utf-8"), {"_seen": seen}
    exec(compile(ast.fix_missing_locations(Noting().visit(ast.parse(source))), twin, "exec"), space)
    nodes = list(ast.walk(ast.parse(source)))
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and str(node.module).startswith("paper_lib"):
            for alias in node.names:
                module = seen(importlib.import_module(str(node.module)), alias.name)
                uses = [n for n in nodes if isinstance(n, ast.Name) and n.id == alias.name]
                direct = [a for a in attributes if a.value in uses]
                # A module that is passed on, and not just dotted, may get any attribute.
                for use in attributes if len(direct) < len(uses) else direct:
                    if isinstance(module, ModuleType) and hasattr(module, use.attr):
                        value = getattr(module, use.attr)
                        if not callable(value) or value.__module__.startswith("paper_lib"):
                            seen(module, use.attr)


def follow_the_manual(modules: list[str]) -> None:
    for module in map(importlib.import_module, modules):
        for name in getattr(module, "__all__", ()):
            seen(module, name)
    for page, owners in DOCUMENTED.items():
        spans = re.findall(r"`+([^`]+)`+", Path(page).read_text(encoding="utf-8"))
        words = set(re.findall(r"\w+", " ".join(spans)))
        for where in owners:
            owner = pkgutil.resolve_name(f"paper_lib.{where}")
            for word in words & {*vars(owner), *getattr(owner, "__dataclass_fields__", ())}:
                if isinstance(owner, type):
                    names[f"paper_lib.{where}.{word}"] = signature(getattr(owner, word, None))
                elif inspect.isfunction(getattr(owner, word)):
                    seen(owner, word)


def command(*words: str) -> str:
    line = [sys.executable, "-m", "paper_lib", *words]
    return subprocess.run(line, check=True, capture_output=True, encoding="utf-8").stdout


def break_a_search() -> None:
    """Leave the checkpoints of a run that was killed."""
    with subprocess.Popen([sys.executable, "-m", "paper_lib", *SEARCH]) as process:
        while len([*Path("runs").glob(".checkpoints/*/*/*.json")]) < 3:
            try:
                raise SystemExit(f"the search ended with status {process.wait(0.2)}")
            except subprocess.TimeoutExpired:
                pass
        process.kill()


def make_a_course() -> None:
    """The student edition, and graded work for one placeholder. Its seed guards nothing."""
    command("course", str(COURSE / "lessons"))
    roster = COURSE / "roster.csv"
    roster.write_text("id,name\n001,Student One\n", encoding="utf-8")
    command("assign", str(roster), str(COURSE / "graded"), "--seed", str(COURSE / "seed.txt"))


def mark_a_course() -> None:
    """A copy of the graded work, in which one handout was handed in blank and has been marked."""
    marked = COURSE / "marked"
    shutil.copytree(COURSE / "graded", marked)
    submitted = marked / "submitted/001/signs/signs.ipynb"
    submitted.parent.mkdir(parents=True)
    shutil.copy(marked / "handouts/signs/signs-001.ipynb", submitted)
    subprocess.run([sys.executable, "-m", "nbgrader", "autograde", "signs"], cwd=marked, check=True)
    graded = marked / "autograded/001/signs/signs.ipynb"
    # A traceback in it names this machine's folders.
    graded.write_bytes(graded.read_bytes().replace(sys.prefix.encode(), b"venv"))


def record(commit: str) -> None:
    """In a copy of the release, with its package first on the path."""
    import paper_lib

    modules = [m.name for m in pkgutil.walk_packages(paper_lib.__path__, "paper_lib.")]
    modules.remove("paper_lib.__main__")
    notebooks = sorted(Path("notebooks").glob("*.ipynb"))
    for path in notebooks:
        print(f"Following {path.stem}", file=sys.stderr, flush=True)
        follow(path.with_suffix(".py"))
    follow_the_manual(modules)
    command("reproduce", WHOLE)
    break_a_search()
    make_a_course()
    mark_a_course()
    subprocess.run([sys.executable, "-c", DYING_WRITE], check=False)
    commands = re.findall(r"^    (\w+) ", command("--help"), re.MULTILINE)
    flags = {
        name: sorted(set(re.findall(r"(?<![\w-])--?[a-z]+", command(*name.split(), "--help"))))
        for name in ["", *commands]
    }
    surface = {"modules": modules, "names": dict(sorted(names.items())), "flags": flags}
    (RELEASES / f"{commit}.json").write_bytes((json.dumps(surface, indent=1) + "\n").encode())

    with zipfile.ZipFile(RELEASES / f"{commit}.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in notebooks:
            book = json.loads(path.read_bytes())
            for cell in (cell for cell in book["cells"] if cell["cell_type"] == "code"):
                cell.update(outputs=[], execution_count=None)
            archive.writestr(path.as_posix(), json.dumps(book, indent=1))
        for path in sorted([*Path("runs").rglob("*.*"), *Path("data/results").iterdir()]):
            table = path.suffix in (".csv", ".json") and not path.name.endswith(".data.csv")
            if path.is_file() and (table or WHOLE in path.parts):
                archive.write(path)
        for path in sorted([*COURSE.rglob("*"), *CUT_OFF.rglob("*")]):
            if path.is_file() and "__pycache__" not in path.parts:
                archive.write(path)


def main(commit: str) -> None:
    if (RELEASES / f"{commit}.json").exists():
        raise SystemExit(f"{commit} is recorded already, and its record must not change")
    git = ["git", "archive", "--format=zip", commit]
    files = subprocess.run(git, cwd=RELEASES.parent.parent, check=True, stdout=subprocess.PIPE)
    with tempfile.TemporaryDirectory() as copy:
        zipfile.ZipFile(io.BytesIO(files.stdout)).extractall(copy)
        env = os.environ | {"PYTHONPATH": copy}
        again = [sys.executable, os.path.abspath(__file__), commit, "--inside"]
        subprocess.run(again, cwd=copy, env=env, check=True, stdout=subprocess.DEVNULL)
    subprocess.run([sys.executable, Path(__file__).with_name("list_editions.py")], check=True)


if __name__ == "__main__":
    if not sys.argv[1:]:
        raise SystemExit(__doc__)
    (record if "--inside" in sys.argv else main)(sys.argv[1])
