"""How a problem, a solution and a study are pickled: as plain data with a format number.

The only names of ours in a pickle are those of the three classes, so that all else may be renamed.
Their hooks are set here, which keeps storage out of the files that follow the paper.
Whoever changes what is stored raises FORMAT, and teaches `migrations` the old layout.

A solution must open without its user's code. So each of the user's objects is *sealed* in a pickle
of its own, which may fail to open. Arrays and solutions stay outside, to be stored once. Seals for
one class or function share their members, which a ledger lists for each pickler.
"""

from collections.abc import Callable
from contextvars import ContextVar
from copy import deepcopy
from functools import partial
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from ..doubts import Doubt, collected, issue
from ..grid import Array
from ..inputs.data import may_change
from ..problem import Exact, Problem, arrays
from ..refinement import Convergence
from ..solution import Solution, snapshot
from . import migrations
from .functions import Lost, Sealed, Unread, functions_are_carried, plain, revived

__all__ = ["FORMAT", "Lost"]  # old pickles name Lost here
FORMAT = 3
_KEYS = ("format", "data", "p_warnings", "exact_was_for")  # attributes so named are set aside
State = dict[str, Any]
_copying: ContextVar[Any] = ContextVar("copying", default=None)
#: Each lasts as long as its pickler, so that solutions of one problem still share it.
_stand_ins: WeakValueDictionary[Problem, Problem] = WeakValueDictionary()


def _store_problem(problem: Problem, sealing: bool = False) -> State:
    data = {name: value for name, value in vars(problem).items() if name != "exact"}
    state = {name: plain(value, name, sealing) for name, value in data.items()}
    if (exact := problem.exact) is None:
        return state | {"exact": None}
    origin = {name: exact.origin[name] for name in getattr(exact, "changed", ())}  # type: ignore[attr-defined]
    return state | {
        "exact": {field: plain(value, "exact", sealing) for field, value in exact.items()},
        "exact_was_for": {name: plain(value, name, sealing) for name, value in origin.items()},
    }


def _load_problem(state: State, revive: Callable[[Any], Any] = revived) -> State:
    fields, origin = state.pop("exact"), state.pop("exact_was_for", {})
    data = {name: revive(value) for name, value in state.items()}
    if fields is None:
        return data | {"exact": None}
    exact = Exact({field: revive(value) for field, value in fields.items()})
    exact.origin = data | {name: revive(value) for name, value in origin.items()}
    exact.changed = list(origin)
    return data | {"exact": exact}


def _stand_in(problem: Problem, twin: Problem) -> Problem:
    """Fill a twin with the problem's data, the user's functions sealed. They open when it does."""
    vars(twin).update(_load_problem(_store_problem(problem, sealing=True), lambda value: value))
    return twin


def _sealed_problem(problem: Problem) -> Any:
    if (kind := type(problem)) is not Problem:  # the user's class may be gone too
        twins = (_stand_in(problem, object.__new__(one)) for one in (kind, Problem))
        return Sealed(problem, Sealed(*twins))
    data = [*vars(problem).values(), *(problem.bounds or ()), *(problem.state_bounds or ())]
    data += (problem.exact or {}).values()
    if not any(map(may_change, data)) and not getattr(problem.exact, "changed", None):
        return problem
    return _stand_in(problem, _stand_ins.setdefault(problem, object.__new__(Problem)))


def _store_solution(s: Solution) -> State:
    """What a solve left for later is computed now. A warning about p waits until p is read."""
    with collected() as doubts, np.errstate(all="ignore"):
        p = s.p if "p" in vars(s) else s._adjoint()
    state = vars(s) | {"p": p, "residual": s.residual}
    del state["_adjoint"], state["_residual"], state["_data"]
    unsampled = any(map(may_change, s._data.values()))  # as version 0.1 left them
    data = snapshot(s.problem, s.g) if unsampled else s._data
    data = {name: plain(value, name) for name, value in data.items()}
    if not functions_are_carried():
        state["problem"] = _sealed_problem(s.problem)
        for name, value in data.items():
            if isinstance(value, Exception):
                data[name] = Sealed(value, ValueError(f"the function in exact raised {value!r}"))
    return state | {"data": data, "p_warnings": [(d.message, d.note) for d in doubts]}


def _load_solution(state: State) -> State:
    state["problem"] = revived(state["problem"])
    state["_adjoint"] = partial(_stored_p, state.pop("p"), state.pop("p_warnings"))
    state["_residual"] = state.pop("residual")
    state["_data"] = {name: revived(value) for name, value in state.pop("data").items()}
    return state


def _stored_p(p: Array, warnings: list[tuple[str, str]]) -> Array:
    for message, note in warnings:
        issue(Doubt(message, note))
    return p


def _copy(self: Any, memo: dict[int, Any] | None = None) -> Any:
    """Nothing is stored, so nothing is computed or lost. A subclass's hooks still run."""
    token = _copying.set(self)
    try:
        state = self.__getstate__()
    finally:
        _copying.reset(token)
    twin = object.__new__(type(self))
    if memo is not None:
        memo[id(self)] = twin
        state = deepcopy(state, memo)
    twin.__setstate__(state)
    return twin


def _set_hooks(kind: Any, store: Callable[[Any], State], load: Callable[[State], State]) -> None:
    def getstate(self: Any) -> State:
        aside = {key: vars(self)[key] for key in _KEYS if key in vars(self)}
        if _copying.get() is self:
            return vars(self) | ({"format": 0, "set aside": aside} if aside else {})
        return store(self) | {"format": FORMAT, "set aside": aside}

    def setstate(self: Any, state: State) -> None:
        try:
            restore(self, dict(state))
        except Unread as unread:
            unread.args[0].append(partial(setstate, self, state))

    def restore(self: Any, state: State) -> None:
        numbered = "set aside" in state or repr(state.get("format")) == "1"  # or it is the user's
        number = state.pop("format") if numbered else 0
        if number > FORMAT:
            raise ValueError(
                f"this {kind.__name__} was pickled in format {number}, and this version of fdoc "
                f"reads formats up to {FORMAT}; upgrade fdoc"
            )
        aside = {key: revived(value) for key, value in state.pop("set aside", {}).items()}
        vars(self).update(load(state) if number else migrations.upgraded(kind, state), **aside)
        if isinstance(self, Problem):
            _lock_arrays(self)

    kind.__getstate__, kind.__setstate__ = getstate, setstate
    kind.__copy__ = kind.__deepcopy__ = _copy


def _lock_arrays(problem: Problem) -> None:
    for value in (*arrays(problem).values(), *(problem.exact or {}).values()):
        if isinstance(value, np.ndarray):
            value.flags.writeable = False  # pickle and deepcopy forget this


_set_hooks(Problem, _store_problem, _load_problem)
_set_hooks(Solution, _store_solution, _load_solution)
_set_hooks(Convergence, vars, dict)  # it holds only plain data
