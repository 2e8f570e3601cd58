"""Reading and writing Slim messages, without a server."""

import weakref
from collections.abc import Iterator, Sequence
from ctypes import c_uint8
from typing import NamedTuple, TypeAlias

from . import _native as native

DEPTH_LIMIT = 128


class Greeting(NamedTuple):
    """The line with which a server starts, such as `Slim -- V0.5`."""

    major: int
    minor: int


Tree: TypeAlias = "str | Sequence[Tree]"
Message: TypeAlias = "Greeting | Tree"
"""A greeting, the text `bye`, or a list whose items are text or lists."""


class SlimError(ValueError):
    """Bytes that are not Slim. From `decode`, `decoded` has the messages that came before them."""

    def __init__(self, code: int, offset: int) -> None:
        super().__init__(f"at byte {offset}: {native.result_text(code)}")
        self.code = code
        self.offset = offset
        self.decoded: list[Message] = []


class Reader:
    """Reads messages from chunks that are split anywhere.

    A server's stream starts with a greeting. Lines that it printed before that are skipped.
    """

    def __init__(self, *, from_server: bool = False) -> None:
        self._framer = native.Framer()
        self._unread = native.Text()
        sides = (native.FRAMING_SLIM_FROM_CLIENT, native.FRAMING_SLIM_FROM_SERVER)
        native.framer_init(self._framer, sides[from_server], None, native.GROW, 0)
        weakref.finalize(self, native.framer_free, self._framer)

    def feed(self, chunk: bytes) -> Iterator[Message]:
        """Takes a chunk, and gives each message that is now whole."""
        data = bytes(self._unread) + chunk
        self._unread = native.Text(data, len(data))
        return self._messages()

    def finish(self) -> None:
        """Says that the input has ended. Raises `SlimError` if it ended inside a message."""
        error = native.Error()
        code = native.framer_finish(self._framer, native.Frame(), error)
        if code not in (native.OK, native.END):
            raise SlimError(code, error.offset)

    def _messages(self) -> Iterator[Message]:
        frame = native.Frame()
        error = native.Error()
        while (code := native.framer_feed(self._framer, self._unread, frame, error)) == native.OK:
            if frame.kind != native.FRAME_NOISE:
                yield message_in(frame)
        if code != native.NEED_MORE:
            raise SlimError(code, error.offset)


def message_in(frame: native.Frame) -> Message:
    if frame.kind == native.FRAME_GREETING:
        major = c_uint8()
        minor = c_uint8()
        code = native.greeting_parse(frame.payload, major, minor)
        if code != native.OK:
            raise SlimError(code, frame.offset)
        return Greeting(major.value, minor.value)
    if native.is_bye(frame.payload):
        return "bye"
    cursor = native.Cursor()
    error = native.Error()
    if native.list_open(cursor, frame.payload, native.DIALECT_UTF16, error) != native.OK:
        raise SlimError(error.code, frame.offset + error.offset)
    return [tree_of(item, 1) for item in native.items_of(cursor)]


def tree_of(item: native.Item, depth: int) -> Tree:
    if item.kind != native.ITEM_LIST or depth >= DEPTH_LIMIT:
        return str(item.text)
    cursor = native.Cursor()
    native.item_list(item, cursor)
    return [tree_of(inner, depth + 1) for inner in native.items_of(cursor)]


def decode(data: bytes) -> list[Message]:
    """All the messages of one side of a conversation."""
    reader = Reader(from_server=bool(data) and not data[:1].isdigit())
    messages: list[Message] = []
    try:
        messages.extend(reader.feed(data))
        reader.finish()
    except SlimError as error:
        error.decoded = messages
        raise
    return messages


def encode(message: Message) -> bytes:
    """The bytes of one message."""
    writer = native.Writer()
    native.writer_init(writer, native.DIALECT_UTF16, None, native.GROW)
    try:
        if isinstance(message, Greeting):
            native.writer_greeting(writer, message.major, message.minor)
        elif message == "bye":
            native.writer_bye(writer)
        else:
            write_list(writer, message, 0)
        text = native.Text()
        code = native.writer_finish(writer, text, None)
        if code != native.OK:
            raise SlimError(code, 0)
        return bytes(text)
    finally:
        native.writer_free(writer)


def write_list(writer: native.Writer, items: object, depth: int) -> None:
    if not isinstance(items, list | tuple):
        raise TypeError(f"expected a list of text and lists, but found {items!r}")
    if depth >= DEPTH_LIMIT:
        raise ValueError(f"the list is nested past the depth limit of {DEPTH_LIMIT}")
    mark = native.Mark()
    native.writer_open(writer, mark)
    for item in items:
        if isinstance(item, str):
            native.writer_text(writer, native.Text.of(item))
        else:
            write_list(writer, item, depth + 1)
    native.writer_close(writer, mark)
