"""Starting and ending the server's process."""

import ctypes
import io
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NoReturn

from . import _native as native
from ._host import Call, Host

DEBUG_FLAG = "--wait-for-debugger"
DEBUG_PORT = 5678
GRACE_SECONDS = 1


def serve(
    classes: Iterable[type] | Mapping[str, type] | None = None,
    *,
    args: Sequence[str] | None = None,
    around: Callable[[Call], object] | None = None,
) -> NoReturn:
    """Reads FitNesse's flags and port, serves, and ends the process.

    `classes` are the fixtures, under their own names or under the keys of a mapping. With none, a
    page can use any module that can be imported. `args` are by default the process's own. `around`
    makes each call of a fixture's method, and may change its outcome.
    """
    if classes is not None and not isinstance(classes, Mapping):
        classes = {cls.__name__: cls for cls in classes}
    words = ["slimwire", *(sys.argv[1:] if args is None else args)]
    if DEBUG_FLAG in words:
        words.remove(DEBUG_FLAG)
        wait_for_debugger(port=words[-1])
    # With no buffer, a print reaches FitNesse's log even if its fixture then hangs or crashes.
    sys.stdout.flush()
    sys.stdout = unbuffered(1)
    sys.stderr = unbuffered(2)
    if threading.current_thread() is threading.main_thread():
        # Python's own handler cannot run while the library waits for input.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    offers = native.OFFER_STATIC_CALLS | native.OFFER_METHOD_LISTS
    offers |= native.OFFER_IMPORTS if classes is None else 0
    argv = (ctypes.c_char_p * len(words))(*map(os.fsencode, words))
    host = native.Host(Host(classes, around).answer)
    status = native.serve_offering(len(words), argv, host, None, offers)

    # Python would wait for ever for a thread that a fixture has left running.
    deadline = threading.Timer(GRACE_SECONDS, leave_if_threads_are_left, [status])
    deadline.daemon = True
    deadline.start()
    sys.exit(status)


def leave_if_threads_are_left(status: int) -> None:
    others = [thread for thread in threading.enumerate() if thread is not threading.main_thread()]
    if not all(thread.daemon for thread in others):
        os._exit(status)


def unbuffered(descriptor: int) -> io.TextIOWrapper:
    file = io.FileIO(descriptor, "w", closefd=False)
    return io.TextIOWrapper(file, encoding="utf-8", errors="backslashreplace", write_through=True)


def wait_for_debugger(port: str) -> None:
    def note(text: str) -> None:
        native.serve_note(native.Text.of(port), native.Text.of(f"slimwire: {text}"))

    try:
        import debugpy
    except ImportError:
        note(f"{DEBUG_FLAG} needs debugpy; install it with pip")
        sys.exit(2)
    os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"
    host, debug_port = debugpy.listen(
        ("127.0.0.1", int(os.environ.get("SLIMWIRE_DEBUG_PORT", DEBUG_PORT)))
    )
    note(f"process {os.getpid()} waits for a debugger on {host}:{debug_port}")
    debugpy.wait_for_client()
