"""Reading a request's arguments, and refusing a request."""

from typing import TypeVar

T = TypeVar("T")

_KINDS = {str: "a string", int: "an integer", bool: "true or false", list: "a list", dict: "an object"}


class Refused(Exception):
    """A request cannot be met. The message is for the user."""


class Arguments:
    def __init__(self, fields: object, name: str = "arguments") -> None:
        if not isinstance(fields, dict | None):
            raise Refused(f"`{name}` must be an object.")
        self._fields = fields or {}

    def optional(self, name: str, kind: type[T]) -> T | None:
        return None if self._fields.get(name) is None else self.required(name, kind)

    def required(self, name: str, kind: type[T]) -> T:
        value = self._fields.get(name)
        if type(value) is not kind:
            raise Refused(f"`{name}` must be {_KINDS[kind]}{', and is missing' if value is None else ''}.")
        return value

    def count(self, name: str) -> int:
        number = self.optional(name, int) or 0
        if number < 0:
            raise Refused(f"`{name}` must not be negative.")
        return number

    def part(self, name: str) -> "Arguments":
        return Arguments(self.required(name, dict))

    def parts(self, name: str) -> list["Arguments"]:
        return [Arguments(item, f"{name}[…]") for item in self.optional(name, list) or []]
