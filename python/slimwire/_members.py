"""Lists a class's members for the core, which chooses the one that a call means."""

import functools
import inspect
import typing
from collections.abc import Callable
from ctypes import c_size_t
from dataclasses import dataclass, field
from typing import Any

from . import _native as native


@dataclass
class Member:
    name: str
    role: int
    is_static: bool = False
    fewest: int = 0
    most: int = 0
    annotated: Callable[..., object] | type | None = None
    """The function whose annotations apply, or for an attribute its class."""
    parameters: list[str] = field(default_factory=list)

    @functools.cached_property
    def hints(self) -> dict[str, Any]:
        # They are read only on a call, so that one that is broken fails only that call.
        return typing.get_type_hints(self.annotated) if self.annotated else {}

    def hint(self, position: int) -> Any:
        """The last parameter may be `*args`."""
        return self.hints.get(self.parameters[min(position, len(self.parameters) - 1)], Any)


def callable_member(name: str, role: int, function: Any, *, is_static: bool) -> Member:
    member = Member(name, role, is_static, annotated=function)
    parameters = list(inspect.signature(function).parameters.values())
    for parameter in parameters if is_static else parameters[1:]:
        if parameter.kind == parameter.VAR_POSITIONAL:
            member.most = native.ANY_COUNT
        elif parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            member.most += 1
            member.fewest += parameter.default is parameter.empty
        else:
            break
        member.parameters.append(parameter.name)
    return member


def members_named(owner: type, name: str) -> list[Member]:
    found = inspect.getattr_static(owner, name, None)
    if isinstance(found, staticmethod | classmethod):
        return [callable_member(name, native.ROLE_METHOD, getattr(owner, name), is_static=True)]
    if inspect.isroutine(found) and not isinstance(found, functools.cached_property):
        function = inspect.unwrap(getattr(owner, name))
        is_python = inspect.isfunction(function)
        return [callable_member(name, native.ROLE_METHOD, function, is_static=False)] * is_python
    getter = Member(name, native.ROLE_GETTER)
    if not isinstance(found, property):
        return [getter, Member(name, native.ROLE_SETTER, False, 1, 1, owner, [name])]
    if found.fset is None:
        return [getter]
    return [getter, callable_member(name, native.ROLE_SETTER, found.fset, is_static=False)]


class Members:
    """The public members of a class, and the attributes that one of its instances has."""

    def __init__(self, owner: type, attributes: tuple[str, ...]) -> None:
        declared = [name for base in owner.__mro__ for name in inspect.get_annotations(base)]
        names = sorted({*dir(owner), *declared, *attributes})
        public = [name for name in names if not name.startswith("_")]
        initializer = inspect.getattr_static(owner, "__init__")
        if inspect.isfunction(initializer):
            constructor = callable_member("", native.ROLE_CONSTRUCTOR, initializer, is_static=False)
        else:
            constructor = Member("", native.ROLE_CONSTRUCTOR)
        self._all = [constructor, *(each for name in public for each in members_named(owner, name))]
        self._table = (native.Member * len(self._all))()
        for entry, member in zip(self._table, self._all, strict=True):
            entry.name = native.Text.of(member.name)
            entry.fewest = member.fewest
            entry.most = member.most
            entry.role = member.role
            entry.is_static = member.is_static
        self._arguments = (self._table, len(self._all), native.NAMING_SNAKE_CASE)
        self._chosen: dict[tuple[int, bytes, int], Member | None] = {}

    def choose(self, request: native.Request) -> Member | None:
        """Python has no overloads, so the choice depends only on the name and the count."""
        key = (request.kind, bytes(request.name), native.list_count(request.args))
        if key not in self._chosen:
            index = c_size_t()
            is_found = native.choose(request, *self._arguments, 0, index) == native.OK
            self._chosen[key] = self._all[index.value] if is_found else None
        return self._chosen[key]

    @functools.cached_property
    def listing(self) -> str:
        return native.written(native.format_members, *self._arguments)


@functools.lru_cache(maxsize=1024)
def members_of(owner: type, attributes: tuple[str, ...] = ()) -> Members:
    return Members(owner, attributes)
