from __future__ import annotations

import asyncio
import datetime
import enum
import functools
from dataclasses import dataclass
from decimal import Decimal

import slimwire


class Colour(enum.Enum):
    DARK_RED = 1


@dataclass
class Dish:
    first_name: str
    price: Decimal


class Money:
    def __init__(self, cents):
        self.cents = cents


slimwire.register(
    Money, parse=lambda text: Money(int(text.removesuffix("c"))), format=lambda m: f"{m.cents}c"
)


class Drawer:
    def opened(self):
        return True


class Till:
    limit: int

    def __init__(self):
        self.cash_in_wallet = 0
        self.sut = Drawer()
        self._rate = 0.0

    @property
    def rate(self):
        return self._rate

    @rate.setter
    def rate(self, rate: float):
        self._rate = rate * 2

    @functools.cache  # noqa: B019
    def cached(self, number: int):
        return number + 1

    def kind(self, value):
        return type(value).__name__

    def total(self, *prices: Decimal):
        return sum(prices)

    def later(self, moment: datetime.datetime, time: datetime.time):
        return [moment + datetime.timedelta(hours=1), time]

    def colour(self, colour: Colour | None):
        return colour

    def double(self, money: Money):
        return Money(2 * money.cents)

    def largest(self, counts: dict[str, int]):
        return max(counts, key=counts.get)

    def query(self):
        yield Dish("tea", Decimal("1.50"))

    def drawer(self):
        return Drawer()

    async def wait(self):
        await asyncio.sleep(0)
        return 7

    async def jam(self):
        raise KeyError("paper")

    def hang(self):
        print("about to hang", end="")
        asyncio.run(asyncio.sleep(60))
