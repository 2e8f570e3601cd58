"""A small Slim port with `demo.Echo`, which shares no code with slimwire.

It is right, unless one of these faults is named before its port: bytes-for-units, short-read,
lost-prints, whole-names, lost-null.
"""

import os
import re
import sys

*faults, _port = sys.argv[1:]
CODEC, WIDTH = ("utf-8", 1) if "bytes-for-units" in faults else ("utf-16-le", 2)
VOID = "/__VOID__/"
symbols = {}
instances = {}


def pack(value):
    if not isinstance(value, list):
        return "null" if value is None else str(value)
    items = [pack(item) for item in value]
    parts = [f"{len(item.encode(CODEC)) // WIDTH:06}:{item}:" for item in items]
    return f"[{len(items):06}:{''.join(parts)}]"


def unpack(text):
    if not re.match(r"\[\d{6}:", text):
        return text
    count, rest = text[1:].split(":", 1)
    items = []
    for _ in range(int(count)):
        length, rest = rest.split(":", 1)
        units, size = rest.encode(CODEC), int(length) * WIDTH
        items.append(unpack(units[:size].decode(CODEC)))
        rest = units[size:].decode(CODEC)[1:]
    return items


def replace_name(found):
    name = found[1]
    for size in [len(name)] if "whole-names" in faults else range(len(name), 0, -1):
        if symbols.get(name[:size]) is not None:
            return symbols[name[:size]] + name[size:]
    return found[0]


def replace(value):
    if isinstance(value, list):
        return [replace(item) for item in value]
    if value[:1] == "$" and value[1:] in symbols:
        return symbols[value[1:]]
    return re.sub(r"\$([^\W\d_]\w*)", replace_name, value)


class Echo:
    def __init__(self, text=None):
        self.held = text

    def text(self):
        return self.held

    def setText(self, text):
        self.held = text
        return VOID

    def echo(self, text):
        return text

    def size(self, items):
        return len(items)

    def reverse(self, items):
        return items[::-1]

    def print(self, text):
        if "lost-prints" not in faults:
            print(f"SOUT.:{text}", file=sys.stderr, flush=True)
        return VOID


def run(operation, *words):
    if operation == "make" and words[1] == "demo.Echo":
        instances[words[0]] = Echo(*replace(list(words[2:])))
    elif operation == "assign":
        symbols[words[0]] = words[1]
    elif operation == "call":
        return getattr(instances[words[0]], words[1])(*replace(list(words[2:])))
    elif operation == "callAndAssign":
        result = run("call", *words[1:])
        symbols[words[0]] = "" if result is None and "lost-null" in faults else result
        return result
    elif operation != "import":
        raise LookupError(operation)
    return "OK"


def reply_to(instruction):
    try:
        return [instruction[0], run(*instruction[1:])]
    except Exception as error:
        return [instruction[0], f"__EXCEPTION__:{error!r}"]


def read(size):
    data = b""
    while len(data) < size and (chunk := os.read(0, size - len(data))):
        data += chunk
        if "short-read" in faults:
            break
    return data


os.write(1, b"Slim -- V0.5\n")
while True:
    header = b""
    while not header.endswith(b":"):
        header += read(1) or b"0:"
    payload = read(int(header[:-1]))
    if payload in (b"", b"bye"):
        break
    reply = pack([reply_to(each) for each in unpack(payload.decode())]).encode()
    sys.stdout.buffer.write(b"%06d:%s" % (len(reply), reply))
    sys.stdout.buffer.flush()
