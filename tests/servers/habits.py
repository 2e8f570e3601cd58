"""A Slim server that shares no code with slimwire, and has the bad habits named before its port.

It knows one fixture method, `echo`; all else is answered `OK`.
"""

import os
import signal
import socket
import sys
import time

*habits, port = sys.argv[1:]
habits = set(habits)
if "cslim" in habits:
    habits |= {"tcp-only", "old", "codepoints"}
CODEC, WIDTH = (
    ("utf-32-le", 4)
    if "codepoints" in habits
    else ("utf-8", 1)
    if "bytes" in habits
    else ("utf-16-le", 2)
)


def pack(value):
    if isinstance(value, str):
        return value
    items = [pack(item) for item in value]
    return "[%06d:%s]" % (
        len(items),
        "".join("%06d:%s:" % (len(item.encode(CODEC)) // WIDTH, item) for item in items),
    )


def unpack(text):
    count, rest = text[1:].split(":", 1)
    items = []
    for _ in range(int(count)):
        length, rest = rest.split(":", 1)
        units, size = rest.encode(CODEC), int(length) * WIDTH
        item, rest = units[:size].decode(CODEC), units[size:].decode(CODEC)
        if rest[:1] != ":":
            sys.exit("a length is wrong")
        items.append(unpack(item) if item.startswith("[0000") else item)
        rest = rest[1:]
    return items


def reply(batch):
    def answer(words):
        return (
            words[4]
            if words[1] == "call" and words[3] == "echo"
            else "no"
            if words[0] == "probe"
            else "OK"
        )

    text = pack([[words[0], answer(words)] for words in batch])
    if "miscounts" in habits:
        text = text.replace("[000002:", "[000003:", 1)
    size = (
        len(text)
        if "frames-in-characters" in habits
        else len(text.encode()) + 5 * ("short" in habits)
    )
    return b"%06d:%s" % (size, text.encode())


def serve(source, send):
    send(b"Slim -- V0.2\n" if "old" in habits else b"Slim -- V0.5\n")
    while True:
        header = b""
        while not header.endswith(b":"):
            header += source.read(1) or b"0:"
        payload = source.read(int(header[:-1]))
        if payload in (b"", b"bye"):
            return
        if "hangs" in habits:
            time.sleep(60)
        if "prints" in habits:
            send(b"debug: here\n")
        send(reply(unpack(payload.decode())))


if "stubborn" in habits:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    # One write, so that no line of the tap's can land inside it.
    os.write(2, b"pid %d\n" % os.getpid())
if "dies" in habits:
    print("cannot load libfixtures", file=sys.stderr)
    sys.exit(3)
if "mute" in habits or (port == "1" and "tcp-only" in habits):
    time.sleep(60)
elif port == "1":
    serve(sys.stdin.buffer, lambda data: (sys.stdout.buffer.write(data), sys.stdout.buffer.flush()))
else:
    print("listening", flush=True)
    with socket.create_server(("127.0.0.1", int(port))) as listener:
        listener.settimeout(60)
        connection, _ = listener.accept()
    serve(connection.makefile("rb"), connection.sendall)
if "stubborn" in habits:
    time.sleep(60)
