"""`python -m slimwire`, which serves the classes of any module that a page imports."""

import os
import sys
from typing import NoReturn

from ._serve import serve

USAGE = """Serves Python classes to FitNesse. On a page:

    !define TEST_SYSTEM {slim}
    !define COMMAND_PATTERN {python -m slimwire %p}

Usage: slimwire-py [PATHS] [-v] [-s SECONDS] [-d] [--bind ADDRESS] [--line-end lf|crlf]
                   [--wait-for-debugger] [PORT]

PATHS are further folders to import modules from. FitNesse takes them from !path.
Port 1, the default, is standard input and output."""


def main() -> NoReturn:
    args = sys.argv[1:]
    if args[:1] in ([], ["-h"], ["--help"]):
        print(USAGE)
        sys.exit(0 if args else 2)
    has_paths = not args[0].startswith("-") and not args[0].isdigit()
    paths = args.pop(0).split(os.pathsep) if has_paths else []
    sys.path[:0] = [*filter(os.path.isdir, paths), os.getcwd()]
    serve(args=args)


if __name__ == "__main__":
    main()
