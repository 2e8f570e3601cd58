import subprocess
import sys
from pathlib import Path

import pytest
from slimwire import decode, encode

HERE = str(Path(__file__).parent)
COMMAND = [sys.executable, "-m", "slimwire", f"fitnesse.jar:{HERE}"]
VOID = "/__VOID__/"


def serve(instructions, command=COMMAND):
    batch = [[str(number), *words] for number, words in enumerate(instructions)]
    sent = encode(batch) + encode("bye")
    ran = subprocess.run([*command, "1"], input=sent, capture_output=True, timeout=30, check=True)
    return [value for _, value in decode(ran.stdout)[1]], ran.stderr.decode()


def call_till(*calls, command=COMMAND):
    start = [["import", "shop"], ["make", "till", "Till"]]
    replies, log = serve(start + [["call", "till", *call] for call in calls], command)
    assert replies[:2] == ["OK", "OK"]
    return replies[2:], log


def test_a_name_finds_a_method_a_property_or_an_attribute():
    calls = [
        (["setCashInWallet", "007"], VOID),
        (["cashInWallet"], "7"),
        (["setLimit", "+3"], VOID),
        (["limit"], "3"),
        (["setRate", "2"], VOID),
        (["rate"], "4.0"),
        (["cached", "1"], "2"),
        (["opened"], "true"),
    ]
    assert call_till(*(call for call, _ in calls))[0] == [reply for _, reply in calls]


def test_annotations_drive_conversion():
    table = "<table><tr><td>a</td><td>9</td></tr><tr><td>b</td><td>10</td></tr></table>"
    calls = [
        (["kind", "1"], "str"),
        (["total", "0.10", "0.20"], "0.30"),
        (["later", "28-Feb-2024 23:30", "10:15"], ["29-Feb-2024 00:30:00", "10:15:00"]),
        (["later", "2024-02-28T10:00+02:00", "10:15"], ["28-Feb-2024 11:00:00+02:00", "10:15:00"]),
        (["colour", "dark red"], "DARK_RED"),
        (["colour", ""], "null"),
        (["double", "21c"], "42c"),
        (["largest", table], "b"),
        (["wait"], "7"),
    ]
    assert call_till(*(call for call, _ in calls))[0] == [reply for _, reply in calls]


@pytest.mark.parametrize(
    ("call", "part"),
    [
        (["total", "1", "1_0"], """Can't convert "1_0" to a number (argument 2)"""),
        (["later", "13:45", "10:15"], "to a date such as 28-Feb-2024 (argument 1)"),
        (["double", "much"], "to Money: invalid literal"),
        (["_rate"], "NO_METHOD_IN_CLASS"),
    ],
)
def test_a_mistake_is_named(call, part):
    assert part in call_till(call)[0][0]


def test_objects_that_come_and_go_never_read_alike():
    replies, _ = call_till(*[["drawer"]] * 20)
    assert len(set(replies)) == 20


def test_a_dataclass_is_a_row():
    start = [["make", "queryTable_1", "shop.Till"]]
    calls = [["call", "queryTable_1", "table", [["first name"]]], ["call", "queryTable_1", "query"]]
    [row] = serve(start + calls)[0][-1]
    assert ["first name", "tea"] in row
    assert ["price", "1.50"] in row


def test_a_traceback_has_only_the_fixtures_frames():
    [reply], _ = call_till(["jam"])
    assert "KeyError: 'paper'" in reply
    assert reply.count("File ") == reply.count("shop.py") == 1


def test_a_broken_module_fails_its_import_and_a_missing_one_is_logged(tmp_path):
    (tmp_path / "broken.py").write_text("import absent_dependency")
    replies, log = serve([["import", "broken"], ["import", "gone"]], [*COMMAND[:-1], str(tmp_path)])
    assert "absent_dependency" in replies[0]
    assert replies[1] == "OK"
    assert "no module gone" in log


def test_a_fixture_that_hangs_loses_no_print():
    replies, log = call_till(["hang"], ["wait"], command=[*COMMAND, "-s", "1"])
    assert replies == ["__EXCEPTION__:message:<<TIMED_OUT 1>>", "7"]
    assert "about to hang" in log


def test_the_hook_sees_each_call_and_may_change_its_outcome():
    program = f"""
import sys; sys.path.append({HERE!r})
import slimwire
def around(call):
    print(type(call.instance).__name__, call.method, call.args)
    try:
        return call.proceed()
    except Exception as error:
        raise slimwire.StopTest(repr(error))
slimwire.serve(around=around)"""
    replies, log = call_till(
        ["cached", "1"], ["jam"], ["wait"], command=[sys.executable, "-c", program]
    )
    assert len(replies) == 2
    assert replies[1].startswith("__EXCEPTION__:ABORT_SLIM_TEST:message:<<KeyError('paper')>>")
    assert "_host.py" not in replies[1]
    assert "cached" in log
    assert "(1,)" in log
