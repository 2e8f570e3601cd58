import json
from pathlib import Path

import pytest
from slimwire import Greeting, Reader, SlimError, decode, encode

CAPTURES = Path(__file__).parents[2] / "tests/captures"


@pytest.mark.parametrize("side", ["client", "server"])
def test_a_real_capture_decodes_and_encodes_back(side):
    data = (CAPTURES / f"demo-suite.{side}.bin").read_bytes()
    lines = (CAPTURES / f"demo-suite.{side}.jsonl").read_text().splitlines()
    messages = decode(data)
    lists = [message for message in map(json.loads, lines) if isinstance(message, list)]
    assert [message for message in messages if isinstance(message, list)] == lists
    assert b"".join(map(encode, messages)) == data


def test_a_byte_at_a_time():
    messages = [Greeting(0, 5), [["1", "a😀\0b"], []]]
    reader = Reader(from_server=True)
    data = b"".join(map(encode, messages))
    assert [each for byte in data for each in reader.feed(bytes([byte]))] == messages


def test_a_message_that_was_not_taken_comes_with_the_next_chunk():
    reader = Reader()
    reader.feed(encode(["a"]))
    assert list(reader.feed(encode("bye"))) == [["a"], "bye"]


def test_an_error_has_its_place_and_loses_nothing():
    with pytest.raises(SlimError) as caught:
        decode("000003:bye000021:[000001:000001:😀:]".encode())
    assert (caught.value.offset, caught.value.decoded) == (25, ["bye"])
    with pytest.raises(SlimError):
        decode(b"000009:[0000")
    with pytest.raises(TypeError):
        encode(["a", 1])
