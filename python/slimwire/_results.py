"""Describes the parts of a result to the core, which writes the text for the page."""

import dataclasses
import datetime
import enum
import itertools
import weakref
from collections import abc, deque

from . import _native as native
from ._arguments import formatters

DEPTH_LIMIT = 128
LIST_RESULTS = (list, tuple, range, deque, abc.Set, abc.ValuesView, abc.Iterator)

identities: dict[int, int] = {}
"""By `id`, which Python may use again once an object is gone."""
kept_for_their_id: list[object] = []
counter = itertools.count(1)


def identity_of(value: object) -> int:
    if id(value) not in identities:
        identities[id(value)] = next(counter)
        try:
            weakref.finalize(value, identities.pop, id(value))
        except TypeError:
            kept_for_their_id.append(value)
    return identities[id(value)]


def scalar_text(value: object) -> str | None:
    for base in type(value).__mro__ if formatters else ():
        if base in formatters:
            return formatters[base](value)
    match value:
        case enum.Enum():
            return str(value.name)
        case bool():
            return "true" if value else "false"
        case str() | int():
            return str(value)
        case float():
            return native.written(native.format_float, value)
        case datetime.datetime():
            return f"{scalar_text(value.date())} {value.timetz().isoformat()}"
        case datetime.date():
            return native.written(
                native.format_date, native.Date(value.year, value.month, value.day)
            )
    return None


def as_row(row: object) -> object:
    """A row of a query that is an object has its public attributes and properties as columns."""
    if type(row) in (list, tuple, str) or isinstance(row, abc.Mapping):
        return row
    if dataclasses.is_dataclass(row):
        names = [field.name for field in dataclasses.fields(row)]
    else:
        names = list(getattr(row, "_fields", None) or getattr(row, "__dict__", ()))
    names += [name for name in dir(type(row)) if isinstance(getattr(type(row), name), property)]
    return {name: getattr(row, name) for name in names if not name.startswith("_")}


def add_nodes(nodes: list[native.Node], value: object, depth: int, has_rows: bool = False) -> None:
    if depth > DEPTH_LIMIT:
        raise RecursionError(f"the result is nested past the depth limit of {DEPTH_LIMIT}")
    text = scalar_text(value)
    if value is None:
        nodes.append(native.Node(native.NODE_NULL))
    elif text is not None:
        nodes.append(native.Node(native.NODE_TEXT, 0, native.Text.of(text)))
    elif isinstance(value, abc.Mapping):
        nodes.append(native.Node(native.NODE_MAP, len(value)))
        for part in itertools.chain.from_iterable(value.items()):
            add_nodes(nodes, part, depth + 1)
    elif isinstance(value, LIST_RESULTS):
        items = list(value)
        nodes.append(native.Node(native.NODE_LIST, len(items)))
        for item in items:
            add_nodes(nodes, as_row(item) if has_rows else item, depth + 1)
    elif type(value).__str__ is object.__str__ and type(value).__repr__ is object.__repr__:
        name = native.Text.of(type(value).__name__)
        nodes.append(native.Node(native.NODE_OBJECT, identity_of(value), name))
    else:
        nodes.append(native.Node(native.NODE_TEXT, 0, native.Text.of(str(value))))


def report(slot: int, value: object, *, has_rows: bool = False) -> None:
    nodes: list[native.Node] = []
    add_nodes(nodes, value, 0, has_rows)
    code = native.slot_report(slot, (native.Node * len(nodes))(*nodes), len(nodes))
    if code != native.OK:
        raise ValueError(f"the result cannot be shown: {native.result_text(code)}")
