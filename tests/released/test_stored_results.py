"""What any version pickled opens whole. `write_pickles.py` made the samples, with that version."""

import gzip
import io
import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from support import gap, quietly

import fdoc
from fdoc.pickling import migrations

ROUNDING = 1e-13  # p and the residual are computed on opening, by this machine's libraries
SOLVED_AGAIN = 1e-9  # the tolerance of the solvers with bounds, with a digit to spare
FILES = sorted((Path(__file__).parent / "pickles").glob("*.pickle.gz"))
SAMPLES = {
    f"{path.name.removesuffix('.pickle.gz')} {name}": sample
    for path in FILES
    for name, sample in pickle.loads(gzip.decompress(path.read_bytes())).items()
}
pytestmark = pytest.mark.filterwarnings("ignore::fdoc.AccuracyWarning")


def names_in(stored):
    """What a pickle imports from fdoc."""
    names = set()

    class Recorder(pickle.Unpickler):
        def find_class(self, module, name):
            if module.startswith("fdoc"):
                names.add(name)
            return super().find_class(module, name)

    Recorder(io.BytesIO(stored)).load()
    return names


def test_this_version_has_samples_too():
    assert fdoc.__version__.rpartition(".")[0] + " problem" in SAMPLES


@pytest.mark.parametrize("stored_again", [False, True])
@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_reads_as_it_did(name, stored_again):
    stored, expected = SAMPLES[name]
    if stored_again:
        stored = pickle.dumps(pickle.loads(stored))
        assert names_in(stored) <= {"Problem", "Solution", "Convergence"}
    value, tolerance = pickle.loads(stored), ROUNDING
    if isinstance(value, fdoc.Problem):
        value, tolerance = fdoc.solve(value, 6), SOLVED_AGAIN
        expected = {field: expected[field] for field in ("z", "u", "p", "J")}
    for field, old in expected.items():
        new = getattr(value, field)
        if field in ("z", "u", "p", "g", "J"):
            assert gap(new, old) <= tolerance, field
        elif field == "residual" and old is not None:
            assert new == pytest.approx(old, abs=ROUNDING)
        else:
            np.testing.assert_equal(new, old, field)


@pytest.mark.parametrize("name", [name for name in SAMPLES if "example 3" in name])
def test_an_old_solution_can_be_worked_with(name):
    s = pickle.loads(SAMPLES[name][0])
    fresh = fdoc.solve(fdoc.example(3), s.n, s.scheme)
    assert repr(s) == repr(fresh) and repr(s.problem) == repr(fresh.problem)
    assert gap(s.error("p"), fresh.error("p")) <= SOLVED_AGAIN
    other = {"wind": (1, 0), "exact": None}
    assert gap(*(quietly(replace(v.problem, **other), 8).u for v in (s, fresh))) == 0


@pytest.mark.parametrize("name", [name for name in SAMPLES if "estimated study" in name])
def test_an_old_study_can_be_exported(name):
    study = pickle.loads(SAMPLES[name][0])
    assert repr(float(study.errors["u"][-1])) in study.to_csv()
    assert "1/16" in study.to_latex() and "1/16" in repr(study)


@pytest.mark.parametrize("name", ["0.1 active bounds", "0.3 dominant wind, bounds"])
def test_a_pickle_that_names_a_module_of_the_past_opens_before_fdoc_is_imported(name):
    stored, expected = SAMPLES[name]
    script = "import pickle, sys; print(float(pickle.load(sys.stdin.buffer).p.max()))"
    shown = subprocess.check_output([sys.executable, "-W", "ignore", "-c", script], input=stored)
    assert float(shown) == pytest.approx(expected["p"].max(), rel=ROUNDING)


@pytest.mark.parametrize("module", sorted({module for module, _ in migrations._GONE}))
def test_a_module_of_the_past_shadows_no_file(module):
    path = Path(fdoc.__file__).parents[1].joinpath(*module.split("."))
    made_up = not hasattr(sys.modules[module], "__file__")
    exists = path.is_dir() or path.with_suffix(".py").exists()
    assert made_up != exists, f"migrations.py reserves the name {module}; choose another"


def test_an_attribute_named_format_from_before_there_was_one():
    study = fdoc.convergence(fdoc.Problem(1), [4, 8])
    for value in ("csv", 3):
        twin = object.__new__(fdoc.Convergence)
        twin.__setstate__(vars(study) | {"format": value})
        assert twin.format == value and repr(twin) == repr(study)


@pytest.mark.parametrize("name", [name for name in SAMPLES if "function of a script" in name])
def test_a_sample_loses_only_the_function_that_is_gone(name):
    problem = pickle.loads(SAMPLES[name][0]).problem
    assert problem.source is np.hypot
    with pytest.raises(ValueError, match="function in target was lost"):
        fdoc.solve(problem, 6)


@pytest.mark.parametrize("name", [name for name in SAMPLES if "sealed" in name])
def test_a_sealed_function_can_be_solved_with_again(name):
    s = pickle.loads(SAMPLES[name][0])
    for one in (s, *getattr(s.problem.target, "results", ())):
        assert gap(fdoc.solve(one.problem, one.n).u, one.u) <= ROUNDING
