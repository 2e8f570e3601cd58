"""The classes of tests/java/probe/Probes.java, for the types that Python has."""

import datetime
import enum

import slimwire

Size = enum.Enum("Size", ["Small", "Medium", "ExtraLarge"])


class Thing:
    pass


class Stranger:
    pass


class Source:
    text = "word"
    flag = True
    number = 7
    big = 5000000000
    real = 2.5
    day = datetime.date(2024, 2, 28)
    texts = ["a", "b"]
    numbers = [1, 2]
    hash = {"key": "value"}
    thing = Thing()
    stranger = Stranger()
    nothing = None

    def act(self) -> None:
        pass


def classes_for(name, hint):
    class Probe:
        def __init__(self, *values: hint):
            self.held = values[0] if values else None

        def take(self, value: hint):
            return value

        @staticmethod
        def pass_(value: hint):
            return value

        def query(self):
            return [[("value", self.held)]]

    class Owner:
        sut = Probe()

    return {f"probe.Of{name}": Probe, f"probe.OwnerOf{name}": Owner}


HINTS = {
    "Text": str | None,
    "Bool": bool,
    "Long": int,
    "Double": float,
    "Date": datetime.date,
    "Size": Size,
    "MaybeBool": bool | None,
    "Texts": list[str],
    "Grid": list[list[str]],
    "Hash": dict[str, str],
    "Thing": Thing,
}
classes = {"probe.Source": Source}
for name, hint in HINTS.items():
    classes |= classes_for(name, hint)
slimwire.serve(classes)
