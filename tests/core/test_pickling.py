"""A solution survives pickling, whatever its problem holds."""

import copy
import gc
import io
import multiprocessing
import pickle
import threading
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import cloudpickle
import numpy as np
import pytest
from support import assert_same, quietly

import fdoc
from fdoc import Problem, solve

pytestmark = pytest.mark.slow

LOST = "the function in {0} was lost.*replace\\(problem, {0}="
LAMBDAS = {
    "target": lambda x, y: x * y,
    "source": lambda x, y: x,
    "boundary": lambda x, y: x / 100,
    "bounds": (None, lambda x, y: x / 10),
    "state_bounds": (None, lambda x, y: 0.01 + x / 100),
}


def pickled(value):
    return pickle.loads(pickle.dumps(value))


def in_a_worker():
    return solve(Problem(lambda x, y: x * y, exact={"z": lambda x, y: x}), 8)


def test_a_worker_process_returns_a_solution():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        s, expected = pool.submit(in_a_worker).result(), in_a_worker()
    assert_same(s, expected, 0)
    assert s.J == expected.J and (s.error("z") == expected.error("z")).all()
    assert repr(s.problem).startswith("Problem(target=<function lost_in_pickling>,")


@pytest.mark.parametrize("name", LAMBDAS)
def test_a_lost_function_says_so_and_can_be_put_back(name):
    s = solve(Problem(**{"target": np.hypot, name: LAMBDAS[name]}), 8)
    twin = pickled(pickled(s))
    with pytest.raises(ValueError, match=LOST.format(name)):
        solve(twin.problem, 8)
    assert_same(solve(replace(twin.problem, **{name: LAMBDAS[name]}), 8), s, 0)
    assert_same(solve(s.problem, 8), twin, 0)  # and the original has lost nothing


@pytest.mark.parametrize("scheme", ["DO-2-Trap", "DO-4-Trap", "DO-4-Simp-Reg"])
@pytest.mark.parametrize(
    "more",
    [
        {},
        {"alpha": 1e-9},
        {"wind": (3, 1)},
        {"wind": (300, 1)},
        {"bounds": (-1e3, 1e3)},
        {"bounds": LAMBDAS["bounds"]},
        {"state_bounds": LAMBDAS["state_bounds"]},
        {"alpha": 0, "bounds": (0, 1)},
    ],
)
@pytest.mark.filterwarnings("ignore::fdoc.AccuracyWarning")
def test_what_each_solver_leaves_for_later_comes_along(scheme, more):
    s = solve(Problem(lambda x, y: 1 + x, **more), 16, scheme)
    twin = pickled(s)
    assert_same(twin, s, 0)
    assert (twin.J, twin.residual, twin.iterations) == (s.J, s.residual, s.iterations)


def test_a_lost_exact_solution_is_missed_only_on_another_grid():
    s = pickled(solve(Problem(1, exact={"z": lambda x, y: x, "u": np.hypot}), 4))
    assert s.error("z")[4, 0] == -1
    finer = solve(s.problem, 8)
    assert finer.error("u")[8, 0] == -1
    with pytest.raises(ValueError, match=LOST.format("exact")):
        finer.error("z")


def test_an_exact_solution_remembers_its_problem():
    problem = Problem(lambda x, y: x, exact={"z": 0})
    assert replace(pickled(solve(problem, 4)).problem, alpha=1).exact.changed == ["alpha"]
    s = pickled(solve(replace(problem, target=1), 4))
    with pytest.warns(fdoc.AccuracyWarning, match="differs in target"):
        s.error("z")


def test_the_error_of_a_faulty_exact_solution_comes_along():
    class Local(Exception):
        pass

    def broken(x, y):
        raise Local("mine")

    s = pickled(solve(Problem(1, exact={"z": broken, "u": lambda x, y: {}["key"]}), 4))
    with pytest.raises(ValueError, match="exact raised Local.*mine"):
        s.error("z")
    with pytest.raises(KeyError):
        s.error("u")


class Model:
    """Its solution leads back to it, through the method."""

    def __init__(self, part):
        self.part = part
        self.solution = quietly(Problem(self.target), 4)

    def target(self, x, y):
        return x


def memo_is_in_sight():
    """Whether the garbage collector sees what a pickler has stored. Python 3.11.2's does not."""
    pickler, stored = pickle.Pickler(io.BytesIO()), []
    pickler.dump(stored)
    return any(holder is pickler for holder in gc.get_referrers(stored))


def test_a_method_is_kept_if_its_object_can_be():
    model = pickled(Model(1))
    owner = model.solution.problem.target.__self__
    assert (type(owner), owner.part, owner.solution.J) == (Model, 1, model.solution.J)
    assert owner is model or not memo_is_in_sight()
    with pytest.raises(ValueError, match=LOST.format("target")):
        solve(pickled(Model(threading.Lock()).solution).problem, 4)


@pytest.mark.parametrize("problem", [fdoc.example(2), Problem(np.hypot), Problem(**LAMBDAS)])
def test_solutions_of_one_problem_still_share_it(problem):
    first, second = pickled([solve(problem, 4), solve(problem, 8)])
    assert first.problem is second.problem


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda s: pickle.loads(cloudpickle.dumps([s]))[0]]
)
def test_what_can_carry_a_lambda_keeps_it(clone):
    s = solve(Problem(**LAMBDAS), 8)
    assert_same(solve(clone(s).problem, 8), s, 0)


def test_a_problem_alone_is_refused_at_once_as_it_would_be_of_no_use():
    with pytest.raises(pickle.PicklingError):
        pickle.dumps(Problem(LAMBDAS["target"]))


@pytest.mark.parametrize("module", ["copy", "distributed", "dill", "cloudpickle"])
def test_the_name_of_the_callers_module_does_not_matter(module):
    scope = {"__name__": f"mylab.{module}", "pickle": pickle, "s": in_a_worker()}
    assert pickle.loads(eval("pickle.dumps(s)", scope)).J == scope["s"].J


def test_a_warning_about_p_waits_until_p_is_read():
    s = quietly(Problem(1, alpha=1e-2, wind=(1, 2), diffusion=1e-3), 16)
    twin = pickled(pickled(s))  # a warning here would be an error
    for solution in (twin, s):
        with pytest.warns(fdoc.AccuracyWarning, match="oscillates in p"):
            assert solution.p.any()
    assert (pickled(s).p == twin.p).all()  # and it is given once


def test_a_copy_shares_functions_and_computes_nothing():
    s = solve(replace(fdoc.example(2), bounds=(None, 1e3), exact=None), 4)
    assert copy.copy(s.problem).target is s.problem.target
    assert copy.copy(s)._adjoint is s._adjoint and "residual" not in vars(s)


@pytest.mark.parametrize(
    "value",
    [Problem(1), solve(Problem(1), 4), fdoc.convergence(Problem(1), [4, 8])],
    ids=["problem", "solution", "study"],
)
def test_a_later_format_is_refused_with_the_remedy(value, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(fdoc.pickling, "FORMAT", fdoc.pickling.FORMAT + 1)
        stored = pickle.dumps(value)
    with pytest.raises(ValueError, match="pickled in format 4.*upgrade fdoc"):
        pickle.loads(stored)


def by_cloudpickle(value):
    return pickle.loads(cloudpickle.dumps(value))


CLONES = [pickled, by_cloudpickle, copy.copy, copy.deepcopy]


class Point(NamedTuple):
    x: float
    y: float


@dataclass(frozen=True, eq=False)
class Annotated(Problem):
    note: object = field(default=None, kw_only=True)


@pytest.mark.parametrize("clone", CLONES)
@pytest.mark.parametrize("value", ["csv", 1, 2, 99, Point(1, 2)])
@pytest.mark.parametrize("name", ["format", "data", "p_warnings", "exact_was_for", "_mine"])
def test_an_attribute_of_the_users_is_kept_whatever_its_name(name, value, clone):
    problem, study = Annotated(1), fdoc.convergence(Problem(1), [4, 8])
    s = solve(problem, 4)
    for owner in (problem, s, study):
        vars(owner)[name] = value
    for twin in (clone(problem), clone(s), clone(s).problem, clone(study)):
        assert repr(getattr(twin, name)) == repr(value)
    assert clone(s).J == s.J


@pytest.mark.parametrize("clone", CLONES)
def test_no_key_of_the_format_becomes_an_attribute(clone):
    for value in (fdoc.example(2), fdoc.convergence(Problem(1), [4, 8])):
        assert vars(clone(value)).keys() == vars(value).keys()


@pytest.mark.parametrize("clone", CLONES)
def test_a_partial_of_an_example_keeps_its_keyword(clone):
    s = solve(Problem(partial(fdoc.example(4).target, y=0.1), dim=1), 8)
    assert s.g.any()
    for problem in (clone(s.problem), clone(s).problem):
        assert_same(solve(problem, 8), s, 0)


class Cached(fdoc.Solution):
    """Its hooks leave out what can be neither pickled nor copied."""

    def __getstate__(self):
        state = super().__getstate__()
        del state["lock"]
        return state

    def __setstate__(self, state):
        super().__setstate__(state)
        vars(self)["lock"] = threading.Lock()


@pytest.mark.parametrize("clone", CLONES[1:])
def test_the_hooks_of_a_subclass_run_and_lose_no_lambda(clone):
    s = Cached(**vars(solve(Problem(LAMBDAS["target"]), 8)))
    vars(s)["lock"] = threading.Lock()
    twin = clone(s)
    assert type(twin) is Cached and twin.lock is not s.lock and "lock" in vars(s)
    assert_same(solve(twin.problem, 8), s, 0)


def test_a_deep_copy_keeps_cycles_and_locks_its_arrays():
    model = copy.deepcopy(Model(1))
    assert model.solution.problem.target.__self__ is model
    problem = Problem(np.ones((5, 5)))
    twin = copy.deepcopy(problem)
    assert twin.target is not problem.target and not twin.target.flags.writeable


def test_a_subclass_of_problem_survives_the_loss_of_a_lambda():
    problem = pickled(solve(Annotated(LAMBDAS["target"], note="mine"), 4)).problem
    assert (type(problem), problem.note) == (Annotated, "mine")


def test_the_array_of_a_function_is_stored_once_for_all_solutions():
    model = Model(np.zeros(100_000))
    stored = pickle.dumps([solve(Problem(model.target, alpha=a), 4) for a in (1, 2, 3)])
    assert len(stored) < 2 * model.part.nbytes
