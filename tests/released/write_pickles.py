"""Write the sample pickles of one version of fdoc, with what that version read from each.

    PYTHONPATH=<a checkout of that version> python write_pickles.py pickles/<version>.pickle.gz

Use NumPy 1.26, since it cannot always open the arrays that later versions store.
"""

import gzip
import inspect
import pickle
import sys
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import fdoc

N = 6
#: A problem with the target 1, and the arguments of solve. Each leaves p or the residual its way.
CASES = {
    "sparse": ({}, {"method": "sparse"}),
    "boundary values": ({"boundary": 0.5}, {"scheme": "DO-4-Simp-Reg"}),
    "active bounds": ({"bounds": (0, 1)}, {}),
    "active bounds, sparse": ({"bounds": (0, 1)}, {"method": "sparse"}),
    "idle bounds": ({"bounds": (None, 1e3)}, {"scheme": "DO-2-Simp"}),
    "state bounds": ({"state_bounds": (None, 0.05)}, {}),
    "both bounds": ({"bounds": (0, 2), "state_bounds": (None, 0.05)}, {}),
    "wind": ({"wind": (1, 2)}, {}),
    "dominant wind": ({"wind": (1, 2), "diffusion": 1e-2}, {}),
    "dominant wind, bounds": ({"wind": (1, 2), "diffusion": 1e-2, "bounds": (0, 1)}, {}),
}
READ = {
    fdoc.Solution: "z u p g J gamma residual iterations active state_active multiplier",
    fdoc.Convergence: "scheme ns errors orders estimated",
}


def of_this_script(x, y):
    return x * y


def samples():
    known = inspect.signature(fdoc.Problem).parameters.keys()
    for name, (data, options) in CASES.items():
        if data.keys() <= known:
            yield name, fdoc.solve(fdoc.Problem(1, alpha=1e-2, **data), N, **options)
    for number, scheme in enumerate(["OD-4", "DO-2-Simp", "DO-4-Trap", "DO-2-Simp-Reg"], 1):
        yield f"example {number}", fdoc.solve(fdoc.example(number), N, scheme)
    yield "problem", fdoc.example(3)
    yield "changed problem", replace(fdoc.example(3), alpha=2)
    yield "array problem", fdoc.Problem(np.tri(N + 1), bounds=(None, 0.1))
    yield "study", fdoc.convergence(fdoc.example(2), "DO-4-Trap", [4, 8])
    yield "estimated study", fdoc.convergence(fdoc.Problem(1), "OD-2", [4, 8, 16])
    yield "lambda", fdoc.solve(fdoc.Problem(lambda x, y: x), N)
    if getattr(getattr(fdoc, "pickling", None), "FORMAT", 0) >= 2:  # earlier ones need the script
        problem = fdoc.Problem(of_this_script, source=np.hypot)
        yield "function of a script", fdoc.solve(problem, N)
        holder = partial(np.hypot)
        holder.results = [fdoc.solve(fdoc.Problem(holder, alpha=a), N) for a in (1, 2)]
        yield "sealed holder of solutions", holder.results[0]
        yield "sealed method", fdoc.solve(fdoc.Problem(np.poly1d([1.0, 2]).__call__, dim=1), N)


def readings(value):
    if isinstance(value, fdoc.Problem):
        value = fdoc.solve(value, N)
    names = READ[type(value)].split()
    return {name: getattr(value, name) for name in names if hasattr(value, name)}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    stored = {}
    for name, value in samples():
        try:
            stored[name] = pickle.dumps(value), readings(value)  # before p is first read
        except (AttributeError, pickle.PicklingError):  # a lambda, before version 0.4
            print(f"This version cannot pickle: {name}")
    Path(sys.argv[1]).write_bytes(gzip.compress(pickle.dumps(stored), mtime=0))
