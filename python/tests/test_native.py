import ctypes
import re
import subprocess
from pathlib import Path

from slimwire import _native as native

INCLUDE = Path(__file__).parents[2] / "include"


def test_the_declarations_are_the_headers(tmp_path):
    checks = []
    for name, value in vars(native).items():
        if re.fullmatch("[A-Z_0-9]+", name) and isinstance(value, int):
            checks.append(f"SLIMWIRE_{name} == {value}u")
        elif isinstance(value, type) and ctypes.Structure in value.__bases__:
            struct = "slimwire_" + ("list" if name == "Cursor" else name.lower())
            checks.append(f"sizeof({struct}) == {ctypes.sizeof(value)}")
            for field, _ in value._fields_:
                checks.append(f"offsetof({struct}, {field}) == {getattr(value, field).offset}")
    assert len(checks) > 100
    source = "".join(f'_Static_assert({check}, "{check}");\n' for check in checks)
    (tmp_path / "checks.c").write_text(f"#include <stddef.h>\n#include <slimwire.h>\n{source}")
    subprocess.run(["cc", "-fsyntax-only", f"-I{INCLUDE}", tmp_path / "checks.c"], check=True)
