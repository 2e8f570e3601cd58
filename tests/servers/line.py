"""A serial line to a command's standard input and output: `line.py NOISE COMMAND...`.

It prints the device's name. With a NOISE above 0, about one byte in so many is changed, dropped or
doubled, in both directions. It ends with its own input, and unplugs the line then.
"""

import os
import random
import select
import subprocess
import sys
import tty

noise = int(sys.argv[1])
random.seed(1)
line, device = os.openpty()
tty.setraw(device)
board = subprocess.Popen(sys.argv[2:], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
print(os.ttyname(device), flush=True)


def disturbed(byte):
    if not noise or random.randrange(noise):
        return bytes([byte])
    return random.choice([b"", bytes([byte, byte]), bytes([byte ^ 1 << random.randrange(8)])])


routes = {line: board.stdin.fileno(), board.stdout.fileno(): line, 0: None}
try:
    while True:
        source = select.select(routes, [], [], 300)[0][0]
        data = os.read(source, 4096)
        if not data:
            break
        os.write(routes[source], b"".join(map(disturbed, data)))
finally:
    board.kill()
