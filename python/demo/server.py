"""The demo fixtures, which `slimwire check` runs its cases against."""

import datetime
import threading
import time
from typing import Any

import slimwire


class IgnoreScriptTest(Exception):
    pass


class IgnoreAllTests(Exception):
    pass


class Echo:
    text: str | None

    def __init__(self, text: str | None = None) -> None:
        self.text = text

    def __str__(self) -> str:
        return f"Echo({'null' if self.text is None else self.text})"

    def echo(self, text: str | None) -> str | None:
        return text

    def add(self, first: int, second: int) -> int:
        return first + second

    def half(self, number: float) -> float:
        return number / 2

    def negate(self, flag: bool) -> bool:
        return not flag

    def next_day(self, day: datetime.date) -> datetime.date:
        return datetime.date.fromordinal(day.toordinal() + 1)

    def size(self, items: list[Any]) -> int:
        return len(items)

    def reverse(self, items: list[Any]) -> list[Any]:
        return items[::-1]

    def lookup(self, table: dict[str, str], key: str) -> str | None:
        return table.get(key)

    def spawn(self, text: str | None) -> "Echo":
        return Echo(text)

    def text_of(self, other: "Echo") -> str | None:
        return other.text

    def fail(self, message: str) -> None:
        raise slimwire.Failure(message)

    def stop_test(self, message: str) -> None:
        raise slimwire.StopTest(message)

    def stop_suite(self, message: str) -> None:
        raise slimwire.StopSuite(message)

    def ignore_script(self) -> None:
        raise IgnoreScriptTest

    def ignore_all(self) -> None:
        raise IgnoreAllTests

    def print(self, text: str) -> None:
        print(text)

    def sleep(self, milliseconds: int) -> None:
        time.sleep(milliseconds / 1000)


class Driver:
    def __init__(self) -> None:
        self.name = "driver"
        self.sut = Echo("inner")

    def echo(self, text: str) -> str:
        return f"driver:{text}"


class Shelf:
    def __init__(self, name: str) -> None:
        self.shelf = name

    def text(self) -> str:
        return f"shelf:{self.shelf}"


class OtherShelf:
    def __init__(self, name: str) -> None:
        self.shelf = f"other:{name}"


class Broken:
    def __init__(self) -> None:
        raise RuntimeError("broken")


class Menu:
    def query(self) -> list[Any]:
        return [[("dish", "tea"), ("price", 2)], [("dish", "🍮"), ("price", 7)]]


class Moment(datetime.datetime):
    """The page shows only its day, as with Java's dates, and a symbol keeps all of it."""


class Basket:
    count = 1


class Lab:
    kilos: int = 0
    trouble: str = ""

    @staticmethod
    def create() -> "Lab":
        return Lab()

    @staticmethod
    def twice(number: int) -> int:
        return 2 * number

    def echo(self, text: str) -> str:
        return text

    def execute(self) -> None:
        if self.trouble:
            self.fail(self.trouble)

    def fail(self, message: str) -> None:
        raise RuntimeError(message)

    def skip_because(self, reason: str) -> None:
        raise IgnoreScriptTest(reason)

    def skip_all(self) -> None:
        raise IgnoreAllTests

    def when(self) -> Moment:
        return Moment(2024, 2, 28, 15, 30)

    def hour_of(self, moment: datetime.datetime) -> int:
        return moment.hour

    def basket(self) -> Basket:
        return Basket()

    def baskets(self) -> list[Basket]:
        return [Basket()]

    def count_of(self, basket: Basket) -> int:
        return basket.count

    def count_of_first(self, baskets: list[Basket]) -> int:
        return baskets[0].count

    def flat(self) -> dict[str, str]:
        return {"lid": "red"}

    def nested(self) -> dict[str, object]:
        return {"box": self.flat()}

    def bold(self) -> dict[str, str]:
        return {"tag": "<b>hot</b>"}

    def dated(self) -> dict[str, Moment]:
        return {"due": self.when()}

    def same(self, table: dict[str, str]) -> dict[str, str]:
        return table

    def lid(self, table: dict[str, str]) -> str | None:
        return table.get("lid")

    def recall(self, name: str) -> object:
        return slimwire.get_symbol(name)

    def remember(self, name: str, text: str) -> None:
        slimwire.set_symbol(name, text)

    def linger(self) -> None:
        threading.Thread(target=time.sleep, args=[60], daemon=False).start()

    def quit(self) -> None:
        raise SystemExit(3)


class Stock:
    def query(self) -> list[dict[str, str]]:
        return [{"dish": "tea"}, {"dish": "a < b"}]

    def label(self) -> dict[str, str]:
        return {"dish": "tea"}


slimwire.register(Moment, format=lambda moment: moment.strftime("%d-%b-%Y"))
classes = {f"demo.{cls.__name__}": cls for cls in (Echo, Driver, Shelf, Broken, Menu, Lab, Stock)}
slimwire.serve({**classes, "other.Shelf": OtherShelf})
