"""The package works away from the checkout, and the files that describe it agree."""

import json
import re
import shutil
import sys

import pandas as pd
import pytest
import yaml
from conftest import PROJECT, Installed, run
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import paper_lib

NAME = "04_rakowski2013"
CODE = """
import json
from paper_lib.files import provenance
print(json.dumps(provenance.record()["code"]))
"""


def commit_everything(folder):
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.org")
    for words in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "test"]):
        run("git", *words, cwd=folder)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_copy_installed_from_a_git_url_reproduces(checkout, root, tmp_path):
    """With a short notebook. test_students runs the whole ones, installed from a wheel."""
    imports = "from paper_lib.rakowski2013 import predict"
    checkout.shorten(NAME, imports, "run.table('t', predict())", "run.finish()")
    commit_everything(checkout.root)
    copy = Installed.of(f"git+{checkout.root.as_uri()}", tmp_path)
    in_checkout = json.loads(run(sys.executable, "-c", CODE, cwd=checkout.root, env=checkout.env))
    assert in_checkout["commit"] == run("git", "rev-parse", "HEAD", cwd=checkout.root).strip()
    shutil.rmtree(checkout.root)
    run("git", "init", cwd=tmp_path)  # The install now lies in a repository that is not ours.

    assert f"Scorecard from {copy.site.resolve()}" in copy.command("claims")
    copy.command("reproduce", NAME, "--workers", 3)
    record = json.loads((copy.home / "runs/rakowski2013/run.json").read_bytes())
    assert record["code"] == {"sha256": in_checkout["sha256"], "commit": None, "dirty": None}
    ours = pd.read_csv(copy.home / "runs/rakowski2013/t.csv")
    committed = pd.read_csv(root / "figures/rakowski2013/fit.csv")
    pd.testing.assert_frame_equal(ours, committed.drop(columns="combination"), atol=2e-5)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_the_record_of_the_code_follows_the_source_and_the_data_alone(checkout):
    def code_after_adding_to(name):
        with (checkout.root / name).open("ab") as file:
            file.write(b"\n")
        return json.loads(run(sys.executable, "-c", CODE, cwd=checkout.root, env=checkout.env))

    commit_everything(checkout.root)
    clean = code_after_adding_to("my_wiring.csv")
    assert clean["dirty"] is False
    assert code_after_adding_to("paper_lib/.hidden_copy.py") == clean
    assert code_after_adding_to("README.md") == clean | {"dirty": True}
    edited = "paper_lib/rakowski2013/model.py", "data/published/rakowski2013_ablations.csv"
    assert len({clean["sha256"], *(code_after_adding_to(name)["sha256"] for name in edited)}) == 3


@pytest.fixture
def project():
    return PROJECT


def requirements(project, extras=("test", "lint")):
    optional = project["optional-dependencies"]
    return project["dependencies"] + [line for extra in extras for line in optional[extra]]


def test_conda_environment_is_in_step_with_pyproject(root, project):
    environment = yaml.safe_load((root / "environment.yml").read_text(encoding="utf-8"))
    *from_conda, from_pip = environment["dependencies"]
    assert from_conda == [f"python={project['requires-python'].removeprefix('>=')}", "pip"]
    assert sorted(from_pip["pip"]) == sorted(["-c constraints.txt", "-e .", *requirements(project)])


def test_constraints_pin_every_requirement_by_name_version_and_marker_alone(root, project):
    lines = (root / "constraints.txt").read_text(encoding="utf-8").splitlines()
    form = r'([\w.-]+)==([\w.]+)(; [\w."()<>=! ]+)?'
    pins = [re.fullmatch(form, line) for line in lines if line[0] != "#"]
    assert all(pins)
    for requirement in map(Requirement, requirements(project, project["optional-dependencies"])):
        versions = [pin[2] for pin in pins if canonicalize_name(pin[1]) == requirement.name]
        assert versions
        assert all(version in requirement.specifier for version in versions)


def test_the_students_zip_file_has_every_file_of_the_package(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "scripts")
    from website import downloads

    files = {path for path in (root / "paper_lib").rglob("*") if path.is_file()}
    sources = {path for path in files if path.parent.name != "__pycache__"}
    assert {path for path in downloads.package_files(root) if path in files} == sources


def test_the_version_is_the_same_everywhere(root, project):
    citation = yaml.safe_load((root / "CITATION.cff").read_text(encoding="utf-8"))
    assert citation["version"] == project["version"] == paper_lib.__version__


def test_links_in_the_docs_lead_somewhere(root):
    for page in (root / "README.md", root / "data/README.md", *root.glob("docs/*.md")):
        for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
