"""A Slim server that runs FitNesse's tables against Python classes, and the protocol's codec."""

from ._arguments import register
from ._codec import Greeting, Message, Reader, SlimError, decode, encode
from ._host import Call, Failure, StopSuite, StopTest, get_symbol, set_symbol
from ._serve import serve

__all__ = [
    "Call",
    "Failure",
    "Greeting",
    "Message",
    "Reader",
    "SlimError",
    "StopSuite",
    "StopTest",
    "decode",
    "encode",
    "get_symbol",
    "register",
    "serve",
    "set_symbol",
]
