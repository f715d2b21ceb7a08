"""Many solutions in one pickle, whose functions share an object, which may hold them in turn."""

import gc
import io
import pickle
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np
import pytest

from fdoc import Problem, solve

pytestmark = pytest.mark.slow

MANY = 150  # more than the stack could hold, were each solution stored within the one before
LINEAR = 2.1  # twice the solutions take twice the bytes, and a little more for longer indices
DEEP = 58  # release 0.6 stored a chain this long with the pickler that is written in Python
#: joblib uses the pickler that is written in Python, which goes deeper into the stack.
DUMPS = {
    "C": pickle.dumps,
    "Python": pickle._dumps,
    "protocol 0": partial(pickle.dumps, protocol=0),
}


def free(owner, x, y):
    return owner.g(x, y)


@dataclass(eq=False)
class Wrapper:
    owner: object

    def __call__(self, x, y):
        return self.owner.g(x, y)

    def g(self, x, y):
        return self.owner.g(x, y)


class Mine(Problem):
    pass


PROBLEMS = {
    "method": lambda study: Problem(study.g),
    "partial of a method": lambda study: Problem(partial(study.scaled, 1)),
    "partial of a function": lambda study: Problem(partial(free, study)),
    "wrapper": lambda study: Problem(Wrapper(study)),
    "part": lambda study: Problem(study.new_part().g),
    "beside a lambda": lambda study: Problem(study.g, exact={"z": lambda x, y: x}),
    "subclass": lambda study: Mine(study.g),
    "subclass with a lambda": lambda study: Mine(study.g, exact={"z": lambda x, y: x}),
}


class Study:
    def __init__(self, count, kind="method", data=None):
        self.c, self.data, self.parts = 1, data, []
        self.results = [solve(PROBLEMS[kind](self), 2) for _ in range(count)]

    def g(self, x, y):
        return self.scaled(self.c, x, y)

    def scaled(self, c, x, y):
        return c * x * y

    def of(self, other, x, y):
        return other.g(x, y)

    def new_part(self):
        self.parts.append(Wrapper(self))
        return self.parts[-1]


def study_of(s):
    target = s.problem.target
    if isinstance(target, partial):
        return getattr(target.func, "__self__", None) or target.args[0]
    owner = getattr(target, "__self__", target)
    return getattr(owner, "owner", owner)


@pytest.mark.parametrize("dumps", DUMPS.values(), ids=DUMPS)
@pytest.mark.parametrize("whole", [True, False], ids=["study", "results"])
@pytest.mark.parametrize("kind", PROBLEMS)
def test_a_sweep_keeps_every_function_and_one_object_in_linear_size(kind, whole, dumps):
    studies = Study(MANY // 2, kind), Study(MANY, kind)
    filler = [[] for _ in range(256)]  # uses up pickle's short references, in both files alike
    half, full = (dumps([filler, study if whole else study.results]) for study in studies)
    assert len(full) < LINEAR * len(half)
    _, found = pickle.loads(full)
    results = found.results if whole else found
    (study,) = {study_of(s) for s in results}
    assert len(study.results) == len(results) == MANY
    assert {solve(s.problem, 2).J for s in results} == {studies[1].results[0].J}


@pytest.mark.parametrize("kind", PROBLEMS)
def test_one_solution_brings_the_others_whole(kind):
    s = pickle.loads(pickle.dumps(Study(5, kind).results[2]))
    assert {solve(other.problem, 2).J for other in study_of(s).results} == {s.J}


@pytest.mark.parametrize("dumps", DUMPS.values(), ids=DUMPS)
def test_a_long_chain_of_solutions_fits_the_stack(dumps):
    s = None
    for _ in range(DEEP):
        s = solve(Problem(Study(0, data=s).g), 2)
    with ThreadPoolExecutor() as fresh:  # pytest's own frames would count against the limit
        s = pickle.loads(fresh.submit(dumps, s).result())
    for _ in range(DEEP):
        s = study_of(s).data
    assert s is None


def test_the_pickler_written_in_python_keeps_an_object_that_it_stores_anyway():
    study = pickle.loads(pickle._dumps(Study(3)))
    assert {study_of(s) for s in study.results} == {study}


@pytest.mark.parametrize("kind", PROBLEMS)
@pytest.mark.parametrize(
    "data",
    [np.ones(50_000, "f4"), np.ones(200_000, bool), np.ma.ones(25_000), [0.5] * 25_000],
    ids=["float32", "bool", "masked", "list"],
)
def test_shared_data_are_stored_once(data, kind):
    study = Study(0, data=data)
    results = [solve(PROBLEMS[kind](study), 2) for _ in range(10)]
    copies = 3 if "subclass" in kind and type(data) is not np.ndarray else 1  # for its fallbacks
    assert len(pickle.dumps(results)) < (copies + 0.5) * len(pickle.dumps(data))


def test_an_array_is_shared_with_the_rest_of_the_pickle():
    image = np.ones(9, "u1")
    s, twin = pickle.loads(pickle.dumps([Study(1, data=image).results[0], image]))
    assert study_of(s).data is twin


def test_the_heap_is_searched_once_for_a_class(monkeypatch):
    searches, search = [], gc.get_referrers
    monkeypatch.setattr(gc, "get_referrers", lambda v: searches.append(v) or search(v))
    studies = [Study(3) for _ in range(4)]
    for value in (studies, [study.results for study in studies]):
        pickle.dumps(value)
        assert len(searches) == 1
        searches.clear()


@pytest.mark.parametrize("kind", [kind for kind in PROBLEMS if kind != "partial of a method"])
def test_a_pickler_that_stays_alive_makes_nothing_stale(kind):
    study, file = Study(1, kind), io.BytesIO()
    problem, first = study.results[0].problem, pickle.Pickler(file)
    first.dump(study.results[0])
    study.c = 2
    other, s = pickle.Pickler(io.BytesIO()), solve(problem, 4)
    other.dump(s)
    study.c = 3
    s = solve(problem, 4)
    assert solve(pickle.loads(pickle.dumps(s)).problem, 4).J == s.J


def test_two_picklers_can_take_turns():
    study, files = Study(0), [io.BytesIO(), io.BytesIO()]
    first, second = map(pickle.Pickler, files)
    first.dump(solve(Problem(np.hypot), 2))
    second.dump(solve(Problem(study.g), 2))
    study.c = 2
    first.dump(solve(Problem(study.g), 2))
    reader = pickle.Unpickler(io.BytesIO(files[0].getvalue()))
    assert reader.load().problem.target is np.hypot
    assert study_of(reader.load()).c == 2


def test_a_pickler_that_stays_alive_sees_a_new_exact_solution():
    s, idle = solve(Problem(np.hypot, exact={"z": 0}), 2), pickle.Pickler(io.BytesIO())
    idle.dump(s)
    s.problem.exact["z"] = 1.0
    assert pickle.loads(pickle.dumps(s)).problem.exact["z"] == 1


def test_pickling_keeps_nothing_alive():
    study = Study(2)
    pickle.dumps(study.results)
    alive = weakref.ref(study)
    del study
    gc.collect()
    assert alive() is None


def fail(error):
    raise error


class FailsToOpen(Wrapper):
    def __reduce__(self):
        return fail, (self.owner,)


class FailsToStore(Wrapper):
    def __reduce__(self):
        raise self.owner


@pytest.mark.parametrize("kind", [FailsToStore, FailsToOpen])
@pytest.mark.parametrize("error", [RecursionError, MemoryError])
def test_a_lack_of_stack_or_memory_is_an_error(error, kind):
    (s,) = Study(1, data=kind(error)).results
    with pytest.raises(error):
        pickle.loads(pickle.dumps(s))


@pytest.mark.parametrize(
    ("data", "cause"),
    [(threading.Lock(), "cannot pickle '_thread.lock'"), (FailsToOpen(KeyError("k")), "KeyError")],
)
def test_every_lost_function_names_the_cause(data, cause):
    for s in pickle.loads(pickle.dumps(Study(3, data=data).results)):
        with pytest.raises(ValueError, match=f"was lost.*{cause}"):
            solve(s.problem, 2)


def test_a_lost_partial_leaves_the_solutions_of_its_object_whole():
    study = Study(2)
    s = solve(Problem(partial(study.scaled, type("Local", (int,), {})(1))), 2)
    lost, *others = pickle.loads(pickle.dumps([s, *study.results]))
    assert "lost" in repr(lost.problem)
    assert [solve(other.problem, 2).J for other in others] == [s.J] * 2


def test_a_lost_object_leaves_the_solutions_of_its_argument_whole():
    study, broken = Study(0), Study(0, data=FailsToOpen(KeyError()))
    study.results = [solve(Problem(g), 2) for g in (partial(broken.of, study), study.g)]
    first, second = pickle.loads(pickle.dumps(study.results))
    assert "lost" in repr(first.problem) and callable(second.problem.target)


def test_equal_solutions_give_equal_bytes():
    functions = [lambda x, y: x for _ in range(2)]  # a cache's key must not hold their addresses
    assert len({pickle.dumps(solve(Problem(g), 2)) for g in functions}) == 1
