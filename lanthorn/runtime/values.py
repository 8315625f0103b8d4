"""What a program gives, and how it is written."""

import decimal

# Python converts long numbers in quadratic time, and may be set to refuse any past 640 digits.
_SHORT_DIGITS = 600
_SHORT_BITS = 1_900
_MOST_BRIEF_BITS = 20_000
_DIGITS_PER_BIT = 0.30103


class FunctionValue:
    """A result that is a function. There is nothing more to know of it."""

    def __repr__(self) -> str:
        return "<<function>>"


FUNCTION = FunctionValue()
Value = int | bool | FunctionValue


def show(value: object) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, int):
        return repr(FUNCTION)
    return str(value) if value.bit_length() <= _SHORT_BITS else _long_text(value)


def show_briefly(value: object) -> str:
    """Short, and quick whatever the value."""
    if isinstance(value, int) and value.bit_length() > _MOST_BRIEF_BITS:
        return f"{'-' * (value < 0)}… (about {int(value.bit_length() * _DIGITS_PER_BIT):,} digits)"
    return abridged(show(value))


def abridged(text: str, length: int = 60) -> str:
    """A shown value. If it is a long number, it loses its middle."""
    if len(text) <= length or not text[-length:].isdigit():
        return text
    kept = length // 3
    return f"{text[:kept]}…{text[-kept:]} ({len(text.lstrip('-')):,} digits)"


def integer(digits: str) -> int:
    if len(digits) <= _SHORT_DIGITS:
        return int(digits)
    powers = [10**_SHORT_DIGITS]
    while _SHORT_DIGITS << len(powers) < len(digits):
        powers.append(powers[-1] * powers[-1])

    def join(part: str, level: int) -> int:
        if level < 0 or not part:
            return int(part or "0")
        low = _SHORT_DIGITS << level
        number: int = join(part[:-low], level - 1) * powers[level] + join(part[-low:], level - 1)
        return number

    return join(digits, len(powers) - 1)


def _long_text(number: int) -> str:
    """Halve the number by bits, and join the halves with `decimal`, which multiplies quickly."""
    exact = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)
    powers = [decimal.Decimal(1 << _SHORT_BITS)]
    while _SHORT_BITS << len(powers) < number.bit_length():
        powers.append(exact.multiply(powers[-1], powers[-1]))

    def join(part: int, level: int) -> decimal.Decimal:
        if level < 0 or not part:
            return decimal.Decimal(part)
        bits = _SHORT_BITS << level
        high, low = join(part >> bits, level - 1), join(part & ((1 << bits) - 1), level - 1)
        return exact.fma(high, powers[level], low)

    return "-" * (number < 0) + str(join(abs(number), len(powers) - 1))
