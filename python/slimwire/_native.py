"""The declarations of slimwire.h that this package uses. A test holds them to the header."""

import ctypes
import sys
from collections.abc import Callable
from ctypes import (
    POINTER,
    Structure,
    c_bool,
    c_char_p,
    c_double,
    c_int64,
    c_size_t,
    c_uint8,
    c_uint16,
    c_uint32,
    c_uint64,
    c_void_p,
)
from pathlib import Path
from typing import Any

SUFFIX = {"win32": "dll", "darwin": "dylib"}.get(sys.platform, "so")
library = ctypes.CDLL(str(Path(__file__).with_name(f"libslimwire.{SUFFIX}")))

OK = 0
NEED_MORE = 100
END = 101
DIALECT_UTF16 = 0
FRAMING_SLIM_FROM_CLIENT, FRAMING_SLIM_FROM_SERVER = range(2)
FRAME_MESSAGE, FRAME_GREETING, FRAME_NOISE = range(3)
ITEM_TEXT, ITEM_LIST, ITEM_NULL, ITEM_OBJECT = range(4)
NAMING_SNAKE_CASE = 1
NODE_TEXT, NODE_NULL, NODE_LIST, NODE_MAP, NODE_OBJECT = range(5)
OFFER_STATIC_CALLS = 1
OFFER_METHOD_LISTS = 2
OFFER_IMPORTS = 8
OUTCOME_TEXT = 1
OUTCOME_OBJECT = 3
OUTCOME_NULL = 4
OUTCOME_NOT_FOUND = 5
OUTCOME_NO_CONSTRUCTOR = 6
OUTCOME_EXCEPTION = 8
PURPOSE_SHOW, PURPOSE_KEEP, PURPOSE_ROWS = range(3)
REQUEST_CONSTRUCT, REQUEST_INVOKE, REQUEST_SYSTEM_UNDER_TEST, REQUEST_DESCRIBE = range(4)
REQUEST_RELEASE, REQUEST_INVOKE_STATIC, REQUEST_LIST_METHODS = range(4, 7)
REQUEST_IMPORT = 8
ROLE_METHOD, ROLE_CONSTRUCTOR, ROLE_GETTER, ROLE_SETTER = range(4)
TYPE_TEXT, TYPE_BOOL, TYPE_INTEGER, TYPE_UNSIGNED, TYPE_FLOAT, TYPE_CHAR, TYPE_DATE = range(7)
TYPE_ENUM, TYPE_LOOSE_ENUM, TYPE_LIST, TYPE_NESTED_LIST, TYPE_HASH = range(7, 12)
TYPE_OBJECT, TYPE_CONVERTED = range(12, 14)
ANY_COUNT = GROW = c_size_t(-1).value


class Text(Structure):
    """ctypes keeps the bytes alive for as long as this, or a structure that it is copied into."""

    _fields_ = [("data", c_char_p), ("size", c_size_t)]

    @classmethod
    def of(cls, text: str) -> "Text":
        data = text.encode(errors="replace")
        return cls(data, len(data))

    def __bytes__(self) -> bytes:
        # Reading `data` itself would look for a zero byte, which the library does not write.
        return ctypes.string_at(c_size_t.from_buffer(self).value, self.size)

    def __str__(self) -> str:
        return bytes(self).decode(errors="replace")


class Cursor(Structure):
    _fields_ = [("opaque", c_uint64 * 8)]


class Hash(Structure):
    _fields_ = [("opaque", c_uint64 * 6)]


class Framer(Structure):
    _fields_ = [("opaque", c_uint64 * 32)]


class Writer(Structure):
    _fields_ = [("opaque", c_uint64 * 16)]


class Mark(Structure):
    _fields_ = [("opaque", c_uint64 * 6)]


class Error(Structure):
    _fields_ = [("offset", c_uint64), ("amount", c_size_t), ("code", c_uint32)]


class Frame(Structure):
    _fields_ = [("start", c_uint64), ("offset", c_uint64), ("payload", Text), ("kind", c_uint32)]


class Item(Structure):
    _fields_ = [("source", Cursor), ("text", Text), ("object", c_size_t), ("kind", c_uint32)]


class Request(Structure):
    _fields_ = [("args", Cursor), ("name", Text), ("object", c_size_t), ("kind", c_uint32)]


class Scope(Structure):
    _fields_ = [("class_name", Text), ("purpose", c_uint32)]


class Outcome(Structure):
    _fields_ = [
        ("text", Text),
        ("detail", Text),
        ("object", c_size_t),
        ("kind", c_uint32),
        ("control", c_uint32),
        ("seconds", c_uint32),
    ]


class Member(Structure):
    _fields_ = [
        ("name", Text),
        ("parameters", c_void_p),
        ("parameter_count", c_size_t),
        ("fewest", c_size_t),
        ("most", c_size_t),
        ("role", c_uint32),
        ("is_static", c_bool),
    ]


class Type(Structure):
    _fields_ = [("kind", c_uint32), ("bits", c_uint8), ("is_optional", c_bool), ("name", Text)]


class Date(Structure):
    _fields_ = [("year", c_uint16), ("month", c_uint8), ("day", c_uint8)]


class Value(Structure):
    _fields_ = [
        ("items", Cursor),
        ("rows", Hash),
        ("integer", c_int64),
        ("number", c_double),
        ("date", Date),
        ("is_null", c_bool),
    ]


class Pair(Structure):
    _fields_ = [("key", Text), ("value", Text)]


class Node(Structure):
    _fields_ = [("kind", c_uint32), ("number", c_size_t), ("text", Text)]


Host = ctypes.CFUNCTYPE(None, c_void_p, POINTER(Request), c_void_p)


def declare(name: str, *parameters: Any, result: Any = c_uint32) -> Any:
    function = getattr(library, f"slimwire_{name}")
    function.argtypes = parameters
    function.restype = result
    return function


Slot = c_void_p
# Every function that writes text ends in these.
WRITES = (c_char_p, c_size_t, POINTER(Text), POINTER(Error))

serve_offering = declare(
    "serve_offering", ctypes.c_int, c_void_p, Host, c_void_p, c_uint32, result=ctypes.c_int
)
serve_note = declare("serve_note", Text, Text)
slot_set = declare("slot_set", Slot, POINTER(Outcome))
slot_scope = declare("slot_scope", Slot, POINTER(Scope))
slot_report = declare("slot_report", Slot, c_void_p, c_size_t)
slot_symbol = declare("slot_symbol", Slot, Text, POINTER(Item))
slot_assign = declare("slot_assign", Slot, Text, POINTER(Outcome))
outcome_thrown = declare("outcome_thrown", Text, Text, Text, POINTER(Outcome))
choose = declare(
    "choose", POINTER(Request), c_void_p, c_size_t, c_uint32, c_size_t, POINTER(c_size_t)
)
convert = declare("convert", POINTER(Item), POINTER(Type), POINTER(Value))
format_members = declare("format_members", c_void_p, c_size_t, c_uint32, *WRITES)
format_refusal = declare("format_refusal", POINTER(Item), POINTER(Type), c_size_t, Text, *WRITES)
format_float = declare("format_float", c_double, *WRITES)
format_date = declare("format_date", Date, *WRITES)
item_text = declare("item_text", POINTER(Item), *WRITES)
item_list = declare("item_list", POINTER(Item), POINTER(Cursor))
list_open = declare("list_open", POINTER(Cursor), Text, c_uint32, POINTER(Error))
list_count = declare("list_count", POINTER(Cursor), result=c_size_t)
list_next = declare("list_next", POINTER(Cursor), POINTER(Item))
hash_next = declare("hash_next", POINTER(Hash), c_char_p, c_size_t, POINTER(Pair), POINTER(Error))
result_text = declare("result_text", c_uint32, result=Text)
is_bye = declare("is_bye", Text, result=c_bool)
greeting_parse = declare("greeting_parse", Text, POINTER(c_uint8), POINTER(c_uint8))
framer_init = declare("framer_init", POINTER(Framer), c_uint32, c_void_p, c_size_t, c_size_t)
framer_feed = declare("framer_feed", POINTER(Framer), POINTER(Text), POINTER(Frame), POINTER(Error))
framer_finish = declare("framer_finish", POINTER(Framer), POINTER(Frame), POINTER(Error))
framer_free = declare("framer_free", POINTER(Framer))
writer_init = declare("writer_init", POINTER(Writer), c_uint32, c_void_p, c_size_t)
writer_open = declare("writer_open", POINTER(Writer), POINTER(Mark))
writer_close = declare("writer_close", POINTER(Writer), POINTER(Mark))
writer_text = declare("writer_text", POINTER(Writer), Text)
writer_greeting = declare("writer_greeting", POINTER(Writer), c_uint8, c_uint8)
writer_bye = declare("writer_bye", POINTER(Writer))
writer_finish = declare("writer_finish", POINTER(Writer), POINTER(Text), POINTER(Error))
writer_free = declare("writer_free", POINTER(Writer))


def written(function: Callable[..., int], *args: object) -> str:
    """Calls a function that writes text, and again with more room if it asks for that."""
    text = Text()
    error = Error()
    buffer = ctypes.create_string_buffer(64)
    if function(*args, buffer, len(buffer), text, error) != OK:
        buffer = ctypes.create_string_buffer(error.amount)
        if function(*args, buffer, len(buffer), text, error) != OK:
            raise ValueError(str(result_text(error.code)))
    return str(text)


def items_of(cursor: Cursor) -> list[Item]:
    """The items that are left. It reads a copy, so the cursor stays where it is."""
    rest = Cursor.from_buffer_copy(cursor)
    items = [Item() for _ in range(list_count(rest))]
    for item in items:
        list_next(rest, item)
    return items
