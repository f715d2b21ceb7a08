"""A stored solution can be opened even if the code that made it has changed or is gone."""

import importlib
import io
import pickle
import sys
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from support import assert_same

from fdoc import Problem, solve

pytestmark = pytest.mark.slow

SOURCE = """
import fdoc

def g(x, y):
    return x * y

def scaled(c, x, y):
    return c * x * y

class Fault(Exception):
    pass

def faulty(x, y):
    raise Fault("mine")

class Model:
    def __init__(self, c):
        self.c = c

    def __call__(self, x, y):
        return self.c * x * y

    def target(self, x, y):
        return self(x, y)

    def run(self):
        self.solutions = [fdoc.solve(fdoc.Problem(self.target), n) for n in (4, 8)]
        return self.solutions[-1]

class Mine(fdoc.Problem):
    pass
"""
FUNCTIONS = {
    "function": lambda lab: lab.g,
    "partial": lambda lab: partial(lab.scaled, 2),
    "method": lambda lab: lab.Model(2).target,
    "instance": lambda lab: lab.Model(2),
}
#: The module's later source. None removes it, as a new name does.
FATES = {
    "renamed": None,
    "emptied": "",
    "broken": "def g(",
    "exits": "raise SystemExit(2)",
    "numbers": "g = scaled = Model = Mine = Fault = 9.81",
}


@pytest.fixture
def lab(tmp_path, monkeypatch):
    """The user's module."""
    (tmp_path / "lab.py").write_text(SOURCE, "utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    yield importlib.import_module("lab")
    sys.modules.pop("lab", None)


@pytest.fixture(params=FATES)
def later(request, lab, tmp_path):
    """Stores a value, and opens it after the module has met its fate."""

    def store_and_open(value, dumps=pickle.dumps):
        stored = dumps(value)
        del sys.modules["lab"]
        (tmp_path / "lab.py").unlink()
        if FATES[request.param] is not None:
            (tmp_path / "lab.py").write_text(FATES[request.param], "utf-8")
        importlib.invalidate_caches()
        return pickle.loads(stored)

    return store_and_open


def assert_lost(problem, name):
    with pytest.raises(ValueError, match=f"the function in {name} was lost"):
        solve(problem, 8)


@pytest.mark.parametrize("kind", FUNCTIONS)
def test_what_can_be_found_comes_back(lab, kind):
    s = solve(Problem(FUNCTIONS[kind](lab)), 8)
    assert_same(solve(pickle.loads(pickle.dumps(s)).problem, 8), s, 0)


@pytest.mark.parametrize("kind", FUNCTIONS)
def test_what_cannot_is_lost_alone_and_can_be_put_back(lab, later, kind):
    function = FUNCTIONS[kind](lab)
    s = solve(Problem(function, source=np.hypot), 8)
    twin = later(s)
    assert_same(twin, s, 0)
    assert twin.J == s.J and twin.problem.source is np.hypot
    assert_lost(twin.problem, "target")
    assert_same(solve(replace(twin.problem, target=function), 8), s, 0)


@pytest.mark.parametrize("name", ["source", "boundary", "bounds", "state_bounds"])
def test_every_argument_may_lose_its_function(lab, later, name):
    value = (None, lab.g) if name.endswith("bounds") else lab.g
    s = solve(Problem(1, **{name: value}), 8)
    twin = later(s)
    assert_lost(twin.problem, name)
    assert_same(solve(replace(twin.problem, **{name: value}), 8), s, 0)


def test_an_exact_solution_and_the_error_of_a_faulty_one(lab, later):
    s = solve(Problem(1, exact={"z": lab.g, "u": lab.faulty}), 8)
    twin = later(s)
    assert (twin.error("z") == s.error("z")).all()
    with pytest.raises(ValueError, match="exact raised Fault.*mine"):
        twin.error("u")


def test_a_function_that_only_a_carried_over_exact_solution_remembers(lab, later):
    s = solve(replace(Problem(lab.g, exact={"z": 0}), target=1), 8)
    assert later(s).problem.exact.changed == ["target"]


def test_a_method_of_an_object_that_holds_the_solution(lab, later):
    s = lab.Model(2).run()
    found = pickle.loads(pickle.dumps(s))
    assert found.problem.target.__self__.solutions[-1] is found
    twin = later(s)
    assert twin.J == s.J
    assert_lost(twin.problem, "target")


def test_a_subclass_of_problem_falls_back_to_problem(lab, later):
    s = solve(lab.Mine(np.hypot, alpha=0.5), 8)
    assert type(pickle.loads(pickle.dumps(s)).problem) is lab.Mine
    problem = later(s).problem
    assert type(problem) is Problem
    assert_same(solve(problem, 8), s, 0)


def test_a_solution_of_version_0_1_needs_its_functions_no_more_once_stored_again(lab, later):
    s = solve(Problem(lab.g, exact={"z": lab.g}), 8)
    old = object.__new__(type(s))
    old.__setstate__({k: v for k, v in vars(s).items() if k != "_data"} | {"residual": None})
    twin = later(old)
    assert twin.J == s.J and (twin.error("z") == s.error("z")).all()


@pytest.mark.parametrize("kind", FUNCTIONS)
def test_a_module_that_fails_runs_once_and_its_error_is_shown(lab, kind, tmp_path, capsys):
    sweep = [solve(Problem(FUNCTIONS[kind](lab), source=lab.g), 4) for _ in range(5)]
    stored = pickle.dumps([*sweep, solve(lab.Mine(lab.g), 4)])
    del sys.modules["lab"]
    (tmp_path / "lab.py").write_text("print('run')\nraise OSError('no data.csv')", "utf-8")
    sweep = pickle.loads(stored)
    assert capsys.readouterr().out == "run\n"
    for s in sweep + pickle.loads(pickle.dumps(sweep)):
        with pytest.raises(ValueError, match=r"was lost in pickling \(OSError\('no data.csv'\)\);"):
            solve(s.problem, 4)


def test_a_renamed_method_takes_no_other_with_it(lab):
    model = lab.Model(2)
    stored = pickle.dumps(solve(Problem(model.target, source=model.__call__, boundary=model), 4))
    del lab.Model.target
    problem = pickle.loads(stored).problem
    assert_lost(problem, "target")
    assert problem.source.__self__ is problem.boundary and problem.boundary.c == 2


def test_a_renamed_function_takes_no_other_that_shares_its_argument(lab):
    model = lab.Model(2)
    problem = Problem(partial(lab.Model.target, model), source=partial(lab.Model.__call__, model))
    stored = pickle.dumps(solve(problem, 4))
    del lab.Model.target
    problem = pickle.loads(stored).problem
    assert_lost(problem, "target")
    assert problem.source(1, 3) == 6


def test_another_pickler_that_holds_the_object_does_not_unseal_it(lab, later):
    model = lab.Model(2)
    s = model.run()
    idle = pickle.Pickler(io.BytesIO())
    idle.dump(model)
    assert later(s).J == s.J


@pytest.mark.parametrize("dumps", [pickle.dumps, pickle._dumps], ids=["C", "Python, as in joblib"])
def test_every_solution_that_a_lost_object_held_opens(lab, later, dumps):
    model = lab.Model(2)
    model.run()
    for twin, s in zip(later(model.solutions, dumps), model.solutions, strict=True):
        assert twin.J == s.J
        assert_lost(twin.problem, "target")
