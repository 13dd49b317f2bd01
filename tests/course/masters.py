"""A master notebook's exercises, and the definitions that they need, without running its plots."""

import ast
import re
from functools import cache
from typing import NamedTuple

import nbformat

from paper_lib import catalog
from paper_lib.command import course

DEFINITIONS = (
    *(ast.Import, ast.ImportFrom, ast.FunctionDef, ast.ClassDef),
    *(ast.Assign, ast.AugAssign, ast.For),
)


class Exercise(NamedTuple):
    stub: str
    solution: str
    check: str


@cache
def code_cells(lesson, part_1_only=False):
    cells = nbformat.read(catalog.find(lesson).path, 4).cells
    if part_1_only:
        headings = [i for i, cell in enumerate(cells) if cell.source.startswith(course.PART_2)]
        cells = cells[: min(headings, default=len(cells))]
    return [cell for cell in cells if cell.cell_type == "code"]


def exercises_of(lesson):
    """By the function's name. The stub and the solution are the two cells before the check."""
    cells = code_cells(lesson)
    found = {}
    for i, cell in enumerate(cells):
        if course.is_a_check(cell):
            name = re.search(r'name="(\w+)"', cell.source)[1]
            found[name] = Exercise(cells[i - 2].source, cells[i - 1].source, cell.source)
    return found


def definitions(lesson):
    """The constants and functions of Part 1, with every exercise solved."""
    space = {}
    for cell in code_cells(lesson, part_1_only=True):
        if course.has_tag(cell, course.PICTURE) or course.has_tag(cell, course.NOT_CORE):
            continue
        kinds = ast.FunctionDef if course.has_tag(cell, course.SOLUTION) else DEFINITIONS
        statements = [node for node in ast.parse(cell.source).body if isinstance(node, kinds)]
        exec(compile(ast.Module(statements, []), lesson, "exec"), space)
    return space
