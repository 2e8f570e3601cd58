"""Converts arguments. The core decides each conversion, and this makes the Python value."""

import ctypes
import datetime
import decimal
import enum
import types
from collections import abc
from collections.abc import Callable
from typing import Any, TypeVar, Union, get_args, get_origin

from . import _native as native

T = TypeVar("T")

held: dict[int, object] = {}
"""The objects that the engine holds, by their handles."""
formatters: dict[type, Callable[[Any], str]] = {}
parsers: dict[type, Callable[[str], object]] = {}

SCALARS = {bool: native.TYPE_BOOL, int: native.TYPE_INTEGER, float: native.TYPE_FLOAT}
LISTS = (list, tuple, set, frozenset, abc.Sequence, abc.Iterable, abc.Collection)
MAPS = (dict, abc.Mapping)


def register(
    cls: type[T],
    *,
    parse: Callable[[str], T] | None = None,
    format: Callable[[T], str] | None = None,
) -> None:
    """Says how a cell becomes a `cls`, and how a page shows one."""
    if parse:
        parsers[cls] = parse
    if format:
        formatters[cls] = format


class Refusal(Exception):
    """An argument does not convert. It borrows the request, so it must not outlive that."""

    def __init__(self, item: native.Item, wanted: native.Type, reason: str = "") -> None:
        self.item = item
        self.wanted = wanted
        self.reason = reason

    def message(self, position: int) -> str:
        reason = native.Text.of(self.reason)
        return native.written(native.format_refusal, self.item, self.wanted, position, reason)


def text_of(item: native.Item) -> str:
    is_list = item.kind == native.ITEM_LIST
    return native.written(native.item_text, item) if is_list else str(item.text)


def ask(item: native.Item, kind: int, is_optional: bool = False, name: str = "") -> native.Value:
    value = native.Value()
    wanted = native.Type(kind, 64, is_optional, native.Text.of(name))
    if native.convert(item, wanted, value) != native.OK:
        raise Refusal(item, wanted)
    return value


def fits(value: object, hint: Any) -> bool:
    """Whether a value that a symbol keeps can be passed as it is."""
    cls = get_origin(hint) or hint
    if hint is Any or not isinstance(cls, type) or not isinstance(value, cls):
        return hint is Any
    if isinstance(value, abc.Mapping) and get_args(hint):
        return all(fits(each, get_args(hint)[1]) for each in value.values())
    if isinstance(value, abc.Collection) and get_args(hint):
        return all(fits(each, get_args(hint)[0]) for each in value)
    return True


def convert(item: native.Item, hint: Any, is_optional: bool = False) -> object:
    cls = get_origin(hint) or hint
    if cls in (Union, types.UnionType):
        return convert_to_any_of(item, get_args(hint))
    if item.kind == native.ITEM_OBJECT and fits(held[item.object], hint):
        return held[item.object]
    if cls in (Any, object):
        if item.kind == native.ITEM_LIST:
            return convert(item, list)
        return None if item.kind == native.ITEM_NULL else text_of(item)
    inner = (*get_args(hint), Any, Any)
    parse = parsers.get(cls) or STANDARD_PARSERS.get(cls)
    kind = native.TYPE_CONVERTED if parse else kind_of(cls, inner[0])
    name = getattr(cls, "__name__", str(cls)) if kind >= native.TYPE_OBJECT else ""
    if kind == native.TYPE_LOOSE_ENUM:
        name = ", ".join(cls.__members__)
    value = ask(item, kind, is_optional, name)
    if value.is_null:
        return None
    if parse:
        try:
            return parse(text_of(item))
        except Refusal as refusal:
            raise Refusal(item, refusal.wanted) from None
        except Exception as error:
            raise Refusal(item, native.Type(kind, name=native.Text.of(name)), str(error)) from None
    match kind:
        case native.TYPE_TEXT:
            return text_of(item)
        case native.TYPE_BOOL | native.TYPE_INTEGER:
            return cls(value.integer)
        case native.TYPE_FLOAT:
            return value.number
        case native.TYPE_LOOSE_ENUM:
            return list(cls.__members__.values())[value.integer]
        case native.TYPE_LIST | native.TYPE_NESTED_LIST:
            items = [convert(each, inner[0]) for each in native.items_of(value.items)]
            return cls(items) if cls in (tuple, set, frozenset) else items
        case native.TYPE_HASH:
            return dict_of(value.rows, item.text.size, inner[0], inner[1])
    raise Refusal(item, native.Type(kind, name=native.Text.of(name)))


def kind_of(cls: Any, element: Any) -> int:
    if cls is str:
        return native.TYPE_TEXT
    if cls in LISTS:
        is_nested = (get_origin(element) or element) in LISTS
        return native.TYPE_NESTED_LIST if is_nested else native.TYPE_LIST
    if cls in MAPS:
        return native.TYPE_HASH
    if isinstance(cls, enum.EnumMeta):
        return native.TYPE_LOOSE_ENUM
    return SCALARS.get(cls, native.TYPE_OBJECT)


def convert_to_any_of(item: native.Item, hints: tuple[Any, ...]) -> object:
    refusals = []
    for hint in hints:
        try:
            if hint is not types.NoneType:
                return convert(item, hint, is_optional=types.NoneType in hints)
        except Refusal as refusal:
            refusals.append(refusal)
    raise refusals[0]


def dict_of(rows: native.Hash, size: int, key_hint: Any, value_hint: Any) -> dict[object, object]:
    buffer = ctypes.create_string_buffer(size + 1)
    row = native.Pair()
    entries = {}
    while native.hash_next(rows, buffer, size, row, None) == native.OK:
        key = convert(native.Item(text=native.Text.of(str(row.key))), key_hint)
        entries[key] = convert(native.Item(text=native.Text.of(str(row.value))), value_hint)
    return entries


def parse_decimal(text: str) -> decimal.Decimal:
    # Python alone would also take `1_000` and `inf`.
    ask(native.Item(text=native.Text.of(text)), native.TYPE_FLOAT)
    return decimal.Decimal(text.strip() or 0)


def parse_date(text: str) -> datetime.date:
    if text[4:5] == text[7:8] == "-":
        return datetime.date.fromisoformat(text)
    day = ask(native.Item(text=native.Text.of(text)), native.TYPE_DATE).date
    return datetime.date(day.year, day.month, day.day)


def parse_datetime(text: str) -> datetime.datetime:
    is_iso = text[4:5] == "-" and text[10:11] == "T"
    day, _, time = text.partition("T" if is_iso else " ")
    return datetime.datetime.combine(parse_date(day), datetime.time.fromisoformat(time or "00:00"))


STANDARD_PARSERS: dict[type, Callable[[str], object]] = {
    decimal.Decimal: parse_decimal,
    datetime.date: parse_date,
    datetime.datetime: parse_datetime,
    datetime.time: datetime.time.fromisoformat,
}
