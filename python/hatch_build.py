"""Puts the native library into the wheel.

`cargo xtask dist` names a library that it has built, and that library's platform. Otherwise, as
when pip installs from the repository, Cargo builds one for this machine.
"""

import os
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def build_library(repository: Path) -> Path:
    target = repository / "target"
    command = ["cargo", "rustc", "--release", "-p", "slimwire-ffi", "--crate-type", "cdylib"]
    subprocess.run([*command, "--target-dir", str(target)], cwd=repository, check=True)
    names = {"win32": "slimwire_ffi.dll", "darwin": "libslimwire_ffi.dylib"}
    return target / "release" / names.get(sys.platform, "libslimwire_ffi.so")


class NativeLibrary(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        library = Path(os.environ.get("SLIMWIRE_LIBRARY") or build_library(Path(self.root).parent))
        this_platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["tag"] = "py3-none-" + os.environ.get("SLIMWIRE_PLATFORM", this_platform)
        build_data["pure_python"] = False
        build_data["force_include"][str(library)] = f"slimwire/libslimwire{library.suffix}"
