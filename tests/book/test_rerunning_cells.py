"""After Run All, a cell that is run again finds what it found the first time.

That holds, in any order, if each name that a cell takes from outside is bound by one cell alone,
and no cell changes an object of another. We check both without running a notebook.
"""

import ast
import dis
from dataclasses import dataclass
from types import CodeType

import nbformat
import pytest
from IPython.core.inputtransformer2 import TransformerManager
from support import ROOT

NOTEBOOKS = sorted(ROOT.glob("notebooks/*.ipynb"))
COMPREHENSIONS = {"<listcomp>", "<setcomp>", "<dictcomp>", "<genexpr>"}
MUTATORS = {"append", "extend", "insert", "pop", "remove", "clear", "sort", "update", "add"}
#: Chapter 1 moves a slider on purpose, and leaves it where it began.
INTENDED = {"01_introduction": ["explorer"]}


def globals_in(code, opname):
    """Those that a function or a comprehension loads or stores, at any depth."""
    names = {step.argval for step in dis.get_instructions(code) if step.opname == opname}
    nested = [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    return names.union(*(globals_in(inner, opname) for inner in nested))


def changed_object(node):
    """The expression whose value this statement or call changes in place, if any."""
    if isinstance(node, ast.AugAssign):
        return node.target
    if isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load):
        return node.value
    if isinstance(node, ast.Call) and getattr(node.func, "attr", None) in MUTATORS:
        return node.func.value
    return None


def owner(node):
    """The a of a.b[c]."""
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    return getattr(node, "id", None)


@dataclass
class Cell:
    folded: bool
    binds: set
    #: What it reads before binding it, and what its functions read whenever they are called.
    needs: set
    changes: set


def analyse(source, folded=False):
    tree = ast.parse(TransformerManager().transform_cell(source))
    binds, needs = set(), set()
    for step in dis.get_instructions(compile(tree, "cell", "exec")):
        if step.opname in ("STORE_NAME", "STORE_GLOBAL", "DELETE_NAME"):
            binds.add(step.argval)
        elif step.opname in ("LOAD_NAME", "LOAD_GLOBAL"):
            needs |= {step.argval} - binds
        elif isinstance(step.argval, CodeType):
            at_once = step.argval.co_name in COMPREHENSIONS
            needs |= globals_in(step.argval, "LOAD_GLOBAL") - (binds if at_once else set())
            binds |= globals_in(step.argval, "STORE_GLOBAL")
    changed = {owner(changed_object(node)) for node in ast.walk(tree)}
    return Cell(folded, binds, needs, changed & needs)


def cells_of(path):
    code = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    return [analyse(c.source, c.metadata.get("jupyter", {}).get("source_hidden")) for c in code]


def ambiguous(cells):
    """The names whose value, for a cell that needs them, depends on which cell ran last."""
    needed = set().union(*(cell.needs for cell in cells))
    return sorted(name for name in needed if sum(name in cell.binds for cell in cells) > 1)


def rebound_out_of_sight(cells):
    """The names that a reader sees bound, and that a folded cell binds too."""
    seen = set().union(*(cell.binds for cell in cells if not cell.folded))
    return sorted(seen & set().union(*(cell.binds for cell in cells if cell.folded)))


def changed_in_place(cells):
    return sorted(set().union(*(cell.changes for cell in cells)))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_name_that_cells_share_is_bound_by_one_cell(path):
    assert ambiguous(cells_of(path)) == []


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_folded_cell_leaves_the_names_of_the_open_cells_alone(path):
    assert rebound_out_of_sight(cells_of(path)) == []


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_no_cell_changes_an_object_of_another(path):
    assert changed_in_place(cells_of(path)) == INTENDED.get(path.stem, [])


def test_a_check_that_takes_over_the_problem_of_a_figure_is_caught():
    cells = [
        analyse("problem, n = fdoc.example(2), 40"),
        analyse("plots.solution(fdoc.solve(problem, n))"),
        analyse("problem, n = fdoc.example(3), 16", folded=True),
    ]
    assert ambiguous(cells) == rebound_out_of_sight(cells) == ["n", "problem"]


@pytest.mark.parametrize(
    "reader",
    ["print(n)", "n = 2 * n", "[n * k for k in ks]", "n = 8\nsweep(lambda: [n for _ in ks])"],
)
@pytest.mark.parametrize(
    "binder",
    ["for n in ns: pass", "with a as n: pass", "def n(): pass", "import n", "[n := k for k in ks]"],
)
def test_every_way_to_read_a_name_meets_every_way_to_bind_it(reader, binder):
    assert ambiguous([analyse(source) for source in ("n = 4", reader, binder)]) == ["n"]


@pytest.mark.parametrize(
    "source", ["n = 8\nprint([n * k for k in ks])", "[n for n in ns]", "def f(n): return n"]
)
def test_a_name_that_stays_within_its_cell_may_be_used_again(source):
    assert ambiguous([analyse("n = 4\nprint(n)"), analyse(source), analyse("n = 16")]) == []


@pytest.mark.parametrize("change", ["rows.append(1)", "rows[0].value = 1", "rows += [1]"])
def test_a_change_in_place_is_a_fault_only_in_another_cell(change):
    assert changed_in_place([analyse("rows = []"), analyse(change)]) == ["rows"]
    assert changed_in_place([analyse(f"rows = []\n{change}")]) == []
