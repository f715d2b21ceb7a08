"""Functions in a pickle: ours are stored by a key, and a solution seals those of its user."""

import gc
import inspect
import io
import pickle
import re
import sys
import weakref
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from types import FunctionType, MethodType
from typing import Any, NoReturn

import numpy as np

from ..examples import FORMULAS
from ..inputs.functions import Pure
from ..solution import Solution

#: These take a lambda along. Dask's `distributed` does so only once pickle has refused it.
CARRIERS = {"cloudpickle", "dill", "distributed"}
#: These are stored again in each seal, which need then not depend on another for them.
_UNSHARED = int, float, str, tuple, type, type(None), type(len), FunctionType, np.ufunc, np.dtype
_latest: ContextVar[Any] = ContextVar("ledger", default=lambda: None)


@dataclass(frozen=True)
class Lost:
    """Stands for a function that pickle could not carry."""

    argument: str
    cause: str = ""
    __name__ = "lost_in_pickling"  # as a problem shows it

    def __call__(self, *points: Any) -> NoReturn:
        raise ValueError(
            f"the function in {self.argument} was lost in pickling{self.cause}; "
            f"put it back with dataclasses.replace(problem, {self.argument}=...)"
        )


def plain(value: Any, argument: str, sealing: bool = False) -> Any:
    """A datum without our names in it. With `sealing`, also without the user's."""
    if type(value) is tuple:
        return tuple(plain(side, argument, sealing) for side in value)
    for key, formula in FORMULAS.items():
        if value is formula:
            return {"fdoc formula": key, "args": ()}
        if isinstance(value, partial) and value.func is formula:
            return {"fdoc formula": key, "args": value.args, "keywords": value.keywords}
    if isinstance(value, Lost):
        return {"fdoc lost": value.argument, "cause": value.cause}
    if sealing and value is not None and type(value) not in (int, float, np.ndarray):
        return Sealed(value, {"fdoc lost": argument})
    return value


def revived(value: Any) -> Any:
    """The inverse of `plain` and of `Sealed`."""
    match value:
        case tuple() if type(value) is tuple:
            return tuple(map(revived, value))
        case {"fdoc formula": key, "args": args}:
            return Pure(FORMULAS[key], *args, **value.get("keywords", {}))
        case {"fdoc lost": argument}:
            return Lost(argument, value.get("cause", ""))
        case {"fdoc sealed": place, "otherwise": otherwise, "callable": was_callable}:
            place = (value, 0) if "outside" in value else place  # format 2 has the seal here
            tried = value.get("ledger", {})
            if owner := value.get("owner"):
                _open(owner, tried)  # its solutions wait for that, whatever else is lost
            try:
                if callable(found := _found(place, tried)) == was_callable:
                    return found
                cause = f"its name now belongs to {type(found)}"
            except pickle.UnpicklingError as error:
                cause = str(error)
            found = revived(otherwise)
            return Lost(found.argument, f" ({cause})") if isinstance(found, Lost) else found
    return value


class Unread(BaseException):
    """A solution needs a seal that holds it, and so is still being read."""


class _Ledger:
    """What one pickler has sealed. Its memo holds this, so only another reduces it again."""

    def __init__(self) -> None:
        self.kinds: dict[Any, Any] = {}
        self.taken = False
        _latest.set(weakref.ref(self))

    def __reduce__(self) -> Any:
        taken, self.taken = self.taken, True
        return dict, ({None: _Ledger()} if taken else {},)


@dataclass
class Sealed:
    value: Any
    otherwise: Any  # if the value does not open

    def __reduce__(self) -> Any:
        head = {"ledger": _latest.get()() or _Ledger(), "otherwise": self.otherwise}
        return dict, (head | {"callable": callable(self.value)},), None, None, _place(self.value)


def _place(value: Any) -> Any:
    """Yield a value's place: in a seal, or bare if the file needs its class anyway.

    This runs only once the ledger is stored. What a seal needs comes first, to spare the stack.
    """
    ledger, owner = _latest.get()() or _Ledger(), value
    while isinstance(owner, partial | MethodType):
        owner = owner.func if isinstance(owner, partial) else owner.__self__
    kind = owner if isinstance(owner, FunctionType) else type(owner)
    places = ledger.kinds.setdefault(kind, {})
    for name, part in ("owner", owner), ("value", value):  # a method may be lost alone
        if id(part) in places:
            continue
        seal, members = _seal(part, places)
        holds = part is owner and any(isinstance(v, Solution) for v in seal["outside"])
        if holds and "bare" not in places:  # a heap search; get_objects would break threads
            picklers = [v for v in gc.get_referrers(kind) if isinstance(v, pickle.Pickler)]
            if (caller := sys._getframe(1)).f_globals is vars(pickle):  # as with joblib
                picklers = [caller.f_locals["self"]]
            places["bare"] = any({id(ledger), id(kind)} <= v.memo.copy().keys() for v in picklers)
        bare = holds and places["bare"]
        places |= {id(v): (v if bare else (seal, k), v) for k, v in enumerate(members)}
        if not bare:
            yield from ((f"{name} needs", seal["outside"]), (name, seal))
    yield "fdoc sealed", places[id(value)][0]


def _seal(value: Any, places: dict[Any, Any]) -> Any:
    """A seal, and its members: the value, and the parts of it that later seals may refer to."""
    file, outside, members = io.BytesIO(), [], {id(value): value}

    class Sealer(pickle.Pickler):
        def persistent_id(self, part: Any) -> int | None:
            numeric = type(part) is np.ndarray and not part.dtype.hasobject
            if numeric or id(part) in places or isinstance(part, Solution | Sealed):
                outside.append(places.get(id(part), [part])[0])
                return len(outside) - 1
            if not isinstance(part, _UNSHARED):
                members[id(part)] = part
            return None

    try:
        (sealer := Sealer(file, protocol=4)).dump(value)
        sealer.dump(listed := tuple(members.values()))
    except (RecursionError, MemoryError):
        raise
    except Exception as error:  # any object can refuse, and with any error
        return {"cause": re.sub(" at 0x\\w+", "", repr(error)), "outside": []}, [value]
    return {"fdoc sealed": file.getvalue(), "outside": outside, "count": len(outside)}, listed


def _found(place: Any, tried: dict[Any, Any]) -> Any:
    """Member k of a seal, or a bare object."""
    if type(place) is not tuple:
        return place
    seal, k = place
    _open(seal, tried)
    if "cause" in seal:
        raise pickle.UnpicklingError(seal["cause"])
    return seal["members"][k]


def _open(seal: Any, tried: dict[Any, Any]) -> None:
    """Give a seal its members or a cause. `tried` has the first seal to ask for each module."""
    if "outside" not in seal or len(seal["outside"]) < seal.get("count", 0):
        raise Unread(seal.setdefault("waiting", []))
    if "members" in seal or "cause" in seal:
        return

    class Opener(pickle.Unpickler):
        def persistent_load(self, index: int) -> Any:
            return outside[index]

        def find_class(self, module: str, name: str) -> Any:
            if tried.setdefault(module, seal) is not seal and module not in sys.modules:
                raise pickle.UnpicklingError(tried[module]["cause"])
            return super().find_class(module, name)

    try:
        outside = [_found(part, tried) for part in seal["outside"]]
        opener = Opener(io.BytesIO(seal["fdoc sealed"] + pickle.dumps(())))
        value = opener.load()
        seal["members"] = opener.load() or [value]  # format 2 lists none
    except (RecursionError, MemoryError):
        raise
    except (Exception, SystemExit) as error:  # importing the user's script may run it
        seal["cause"] = str(error) if type(error) is pickle.UnpicklingError else repr(error)
    for finish in seal.pop("waiting", ()):
        finish()


def functions_are_carried() -> bool:
    """Whether the nearest caller, apart from fdoc, pickle and a subclass's hook, is a carrier."""
    frame = inspect.currentframe()
    while frame:
        parts = frame.f_globals.get("__name__", "").split(".")
        if "cloudpickle" in parts and "CloudPickler" in frame.f_globals:
            return True  # joblib and Ray have their own copies
        if parts[0] not in ("fdoc", "pickle") and frame.f_code.co_name != "__getstate__":
            return parts[0] in CARRIERS
        frame = frame.f_back
    return False
