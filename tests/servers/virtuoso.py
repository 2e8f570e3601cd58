"""Starts the relay given after `--` as SKILL would, and stands in for Virtuoso until its own
input ends.

It prints `running` when the relay has said so. With `--client ID`, the real Python client then
talks to the relay.
"""

import subprocess
import sys
import threading
import time

split = sys.argv.index("--")
relay = subprocess.Popen(sys.argv[split + 1 :], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
ANSWERS = {"plus(1 2 )": "success 3", "broken( )": 'failure ("oops")', "slow( )": 'success "late"'}


def answer():
    for line in relay.stdout:
        question = line.decode().rstrip("\n")
        time.sleep(1.5 if question == "slow( )" else 0)
        relay.stdin.write((ANSWERS.get(question, "success " + repr(question)) + "\n").encode())
        relay.stdin.flush()


def attempt(call):
    try:
        print(repr(call()))
    except Exception as error:
        print(type(error).__name__, str(error).strip()[:40])


try:
    print(relay.stdout.readline().decode().strip(), flush=True)
    threading.Thread(target=answer, daemon=True).start()
    if sys.argv[1] == "--client":
        from skillbridge import Workspace

        for _ in range(2):
            workspace = Workspace.open(sys.argv[2], force_tcp=True)
            attempt(lambda: workspace["plus"](1, 2))
            attempt(lambda: workspace["broken"]())
            attempt(lambda: workspace._channel.send("grüß"))
            attempt(lambda: workspace._channel.send("two\nlines"))
            attempt(lambda: workspace["slow"]())
            attempt(lambda: workspace["plus"](1, 2))
            workspace.close()
    else:
        sys.stdin.read()
finally:
    relay.kill()
    relay.wait()
