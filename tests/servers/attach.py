"""Attaches to Node's inspector or to debugpy on a port of loopback, and lets the program go on."""

import http.client
import json
import socket
import sys
import time

language, port = sys.argv[1], int(sys.argv[2])


def connect():
    for _ in range(100):
        try:
            return socket.create_connection(("127.0.0.1", port), timeout=20)
        except ConnectionRefusedError:
            time.sleep(0.1)
    sys.exit("nothing listens")


def read_until(connection, wanted):
    heard = b""
    while wanted not in heard:
        heard += connection.recv(65536) or sys.exit(f"closed after {heard}")


def attach_to_node(connection):
    targets = http.client.HTTPConnection("127.0.0.1", port)
    targets.request("GET", "/json")
    path = json.load(targets.getresponse())[0]["id"]
    connection.sendall(
        f"GET /{path} HTTP/1.1\r\nHost: 127.0.0.1\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
        "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Version: 13\r\n\r\n".encode()
    )
    read_until(connection, b"\r\n\r\n")
    message = b'{"id":1,"method":"Runtime.runIfWaitingForDebugger"}'
    connection.sendall(bytes([0x81, 0x80 + len(message), 0, 0, 0, 0]) + message)
    read_until(connection, b'"id":1')


def attach_to_debugpy(connection):
    requests = [
        ("initialize", {"adapterID": "test"}, b'"initialize"'),
        ("attach", {"justMyCode": True}, b'"initialized"'),
        ("configurationDone", {}, b'"configurationDone"'),
    ]
    for number, (command, arguments, answer) in enumerate(requests, 1):
        request = {"seq": number, "type": "request", "command": command, "arguments": arguments}
        body = json.dumps(request).encode()
        connection.sendall(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        read_until(connection, answer)


with connect() as connection:
    (attach_to_node if language == "node" else attach_to_debugpy)(connection)
    print("attached")
    sys.stdin.read()
