"""Answers the engine's requests. The core decides; this only reflects, marshals and calls."""

import importlib
import inspect
import itertools
import threading
import traceback
from collections import abc
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import _native as native
from ._arguments import Refusal, convert, held
from ._members import Member, Members, members_of
from ._results import report, scalar_text

PACKAGE_FOLDER = str(Path(__file__).parent)

handles = itertools.count(1)
current = threading.local()
"""The slot of the request that this thread is answering, and the thread's event loop."""


class Failure(Exception):
    """Fails the cell with this message alone, and no traceback."""


class StopTest(Exception):
    """Stops the page. So does any exception with `StopTest` in the name of its class."""


class StopSuite(Exception):
    """Stops the suite."""


@dataclass(frozen=True)
class Call:
    """A call of a fixture's method, as the `around` hook of `serve` sees it."""

    instance: object
    """For a static call, the class."""
    method: str
    args: tuple[object, ...]
    proceed: Callable[[], object]
    """Makes the call, and gives its result or raises its exception."""


def get_symbol(name: str) -> object:
    """The page's symbol `$name`, or None. It works while a fixture runs."""
    item = native.Item()
    is_defined = native.slot_symbol(current.slot, native.Text.of(name), item) == native.OK
    return convert(item, Any) if is_defined else None


def set_symbol(name: str, value: object) -> None:
    """Assigns the page's symbol `$name`. It works while a fixture runs."""
    if native.slot_assign(current.slot, native.Text.of(name), kept(value)) != native.OK:
        raise RuntimeError(f"${name} cannot be assigned, since the instruction has timed out")


def kept(value: object) -> native.Outcome:
    if value is None:
        return native.Outcome(kind=native.OUTCOME_NULL)
    if type(value) in (str, bool, int, float):
        return native.Outcome(native.Text.of(str(scalar_text(value))), kind=native.OUTCOME_TEXT)
    handle = next(handles)
    # Showing an iterator would use it up.
    held[handle] = list(value) if isinstance(value, abc.Iterator) else value
    return native.Outcome(object=handle, kind=native.OUTCOME_OBJECT)


def give(slot: int, kind: int, text: str = "") -> None:
    native.slot_set(slot, native.Outcome(native.Text.of(text), kind=kind))


def give_exception(slot: int, error: BaseException) -> None:
    described = traceback.TracebackException.from_exception(error)
    link: traceback.TracebackException | None = described
    while link:
        theirs = [frame for frame in link.stack if not is_ours(frame.filename)]
        link.stack = traceback.StackSummary.from_list(theirs)
        link = link.__cause__ or link.__context__
    classes = " ".join(base.__name__ for base in type(error).__mro__)
    message = "".join(described.format_exception_only()).partition(": ")[2].removesuffix("\n")
    texts = [native.Text.of(text) for text in (classes, message, "".join(described.format()))]
    outcome = native.Outcome()
    native.outcome_thrown(*texts, outcome)
    native.slot_set(slot, outcome)


def is_ours(file: str) -> bool:
    return (
        file.startswith((PACKAGE_FOLDER, "<frozen importlib"))
        or Path(file).parent.name == "asyncio"
    )


def awaited(result: object) -> object:
    if not inspect.isawaitable(result):
        return result
    import asyncio  # It takes longer to import than all else here, and few runs need it.

    if not hasattr(current, "loop"):
        current.loop = asyncio.new_event_loop()
    return awaited(current.loop.run_until_complete(result))


def import_if_there(name: str) -> object:
    """As in Java, an import table may name what does not exist. A module that is broken raises."""
    if not all(part.isidentifier() for part in name.split(".")):
        return None
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if not f"{name}.".startswith(f"{error.name}."):
            raise
        return None


@dataclass
class Host:
    classes: Mapping[str, type] | None
    """With none, classes come from any module that can be imported."""
    around: Callable[[Call], object] | None

    def answer(self, _context: object, request: Any, slot: int) -> None:
        """Nothing may be raised into the library."""
        current.slot = slot
        try:
            self._dispatch(request.contents, slot)
        except Failure as failure:
            give(slot, native.OUTCOME_EXCEPTION, str(failure))
        except BaseException as error:
            give_exception(slot, error)
        finally:
            current.slot = None

    def _dispatch(self, request: native.Request, slot: int) -> None:
        target = held.get(request.object)
        match request.kind:
            case native.REQUEST_INVOKE:
                member = members_of_instance(target).choose(request)
                self._invoke(target, member, request, slot)
            case native.REQUEST_INVOKE_STATIC:
                cls = self._find(str(scope_of(slot).class_name))
                self._invoke(cls, members_of(cls).choose(request) if cls else None, request, slot)
            case native.REQUEST_CONSTRUCT:
                self._construct(self._find(str(request.name)), request, slot)
            case native.REQUEST_SYSTEM_UNDER_TEST:
                native.slot_set(slot, kept(getattr(target, "sut", None)))
            case native.REQUEST_DESCRIBE:
                report(slot, target)
            case native.REQUEST_LIST_METHODS:
                give(slot, native.OUTCOME_TEXT, members_of_instance(target).listing)
            case native.REQUEST_IMPORT if not import_if_there(str(request.name)):
                print(f"slimwire: there is no module {request.name}; is its folder on !path?")
            case native.REQUEST_RELEASE:
                del held[request.object]

    def _find(self, name: str) -> type | None:
        if self.classes is not None:
            return self.classes.get(name)
        module, _, class_name = name.rpartition(".")
        found = getattr(import_if_there(module), class_name, None)
        return found if isinstance(found, type) and not class_name.startswith("_") else None

    def _construct(self, cls: type | None, request: native.Request, slot: int) -> None:
        constructor = members_of(cls).choose(request) if cls else None
        if cls and constructor:
            native.slot_set(slot, kept(cls(*arguments(cls, constructor, request))))
        else:
            give(slot, native.OUTCOME_NO_CONSTRUCTOR if cls else native.OUTCOME_NOT_FOUND)

    def _invoke(
        self, target: Any, member: Member | None, request: native.Request, slot: int
    ) -> None:
        if member is None:
            cls = target if isinstance(target, type) else type(target)
            return give(slot, native.OUTCOME_NOT_FOUND, "" if target is None else cls.__name__)
        args = arguments(target, member, request)

        def proceed() -> object:
            if member.role == native.ROLE_SETTER:
                setattr(target, member.name, args[0])
                return None
            found = getattr(target, member.name)
            return awaited(found(*args) if member.role == native.ROLE_METHOD else found)

        result = self.around(Call(target, member.name, args, proceed)) if self.around else proceed()
        is_void = member.role == native.ROLE_SETTER or member.hints.get("return") is type(None)
        if result is None and is_void:
            return
        purpose = scope_of(slot).purpose
        if purpose == native.PURPOSE_KEEP:
            native.slot_set(slot, kept(result))
        else:
            report(slot, result, has_rows=purpose == native.PURPOSE_ROWS)


def members_of_instance(instance: object) -> Members:
    cls: type = type(instance)
    return members_of(cls, tuple(getattr(instance, "__dict__", ())))


def scope_of(slot: int) -> native.Scope:
    scope = native.Scope()
    native.slot_scope(slot, scope)
    return scope


def arguments(target: object, member: Member, request: native.Request) -> tuple[object, ...]:
    values = []
    for position, item in enumerate(native.items_of(request.args) if member.most else ()):
        hint = member.hint(position)
        if hint is Any and member.role == native.ROLE_SETTER:
            # An attribute that has no annotation keeps its type, if that is a number or a boolean.
            now = inspect.getattr_static(target, member.name, None)
            hint = type(now) if type(now) in (bool, int, float) else Any
        try:
            values.append(convert(item, hint))
        except Refusal as refusal:
            raise Failure(refusal.message(position + 1)) from None
    return tuple(values)
