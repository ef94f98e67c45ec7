"""Goals on floats in a direction. An answer is an exact fraction, rounded here in that direction."""

import decimal
import math
import operator
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from random import Random
from typing import NamedTuple

import series

DIRECTIONS = ["to_positive", "to_negative", "to_zero"]
BASIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
OVERFLOW = "error: evaluation_error(float_overflow)"


class Format(NamedTuple):
    digits: int
    lowest: int
    highest: int
    prefix: str


SINGLE, DOUBLE = Format(24, -149, 128, "0f"), Format(53, -1074, 1024, "")


def rounded(x: Fraction, direction: str, to: Format) -> float:
    is_outward = direction == ("to_positive" if x > 0 else "to_negative")
    size = abs(x)
    top = size.numerator.bit_length() - size.denominator.bit_length()
    top += size >= Fraction(2) ** top
    unit = Fraction(2) ** max(top - to.digits, to.lowest)
    size = (math.ceil if is_outward else math.floor)(size / unit) * unit
    greatest = 2**to.highest - 2 ** (to.highest - to.digits)
    magnitude = float(size) if size <= greatest else math.inf if is_outward else float(greatest)
    return -magnitude if x < 0 else magnitude


def text(x: float, of: Format = DOUBLE) -> str:
    return OVERFLOW if math.isinf(x) else f"{'-' if x < 0 else ''}{of.prefix}{abs(x):.17e}"


def some_float(random: Random, of: Format = DOUBLE) -> float:
    match random.randrange(8):
        case 0:
            x = math.ldexp(random.random(), random.randint(of.lowest, of.highest))
        case 1:
            edge = random.choice([of.lowest + 2, of.lowest + of.digits, of.highest, 1, of.digits])
            x = math.ldexp(random.choice([0.5, 0.75, 1 - 2.0**-of.digits, random.random()]), edge)
        case 2:
            x = math.ldexp(random.randint(1, 30) ** random.choice([1, 1, 2, 4]), random.randint(-6, 2))
        case 3:
            x = 1 + random.choice([-1, 1]) * math.ldexp(random.random(), -random.randint(1, 55))
        case 4:
            x = 10.0 ** random.randint(-5, 22)
        case _:
            x = random.random() * random.choice([1, 1, 4, 100])
    x = rounded(Fraction(x), "to_zero", of) or 1.0
    return -x if random.randrange(3) == 0 else x


def some_exact(random: Random) -> tuple[str, Fraction]:
    """The text and value of an integer, a rational or a decimal that is not zero."""
    size = random.choice([20, 60, 60, 130, 1300])
    n, d = (random.getrandbits(random.randint(1, size)) + 1 for _ in range(2))
    sign, scale = random.choice(["", "-"]), random.randint(-size // 3, size // 3)
    choices = [(f"{n}", Fraction(n)), (f"{n}r{d}", Fraction(n, d)), (f"0d{n}E{scale}", n * Fraction(10) ** scale)]
    words, value = random.choice(choices)
    return sign + words, -value if sign else value


def basic(random: Random, direction: str) -> tuple[str, str]:
    name, of = random.choice(list(BASIC)), random.choice([DOUBLE, DOUBLE, SINGLE])
    x, y = some_float(random, of), some_float(random, of)
    if random.randrange(8) == 0:
        y = rounded(Fraction(x) * (1 + Fraction(random.randint(-3, 3), 2**of.digits)), "to_zero", of) or x
    to = DOUBLE if name == "/" else of
    value = rounded(BASIC[name](Fraction(x), Fraction(y)), direction, to)
    return f"'{name}'({text(x, of)}, {text(y, of)})", text(value, to)


def conversion(random: Random, direction: str) -> tuple[str, str]:
    words, value = some_exact(random)
    match random.randrange(4):
        case 0:
            x = some_float(random)
            return f"float32({text(x)})", text(rounded(Fraction(x), direction, SINGLE), SINGLE)
        case 1:
            return f"float32({words})", text(rounded(value, direction, SINGLE), SINGLE)
        case 2 if "r" not in words:
            divisor = random.getrandbits(random.randint(1, 80)) + 1
            return f"{words} / {divisor}", text(rounded(value / divisor, direction, DOUBLE))
    return f"float({words})", text(rounded(value, direction, DOUBLE))


def mixed(random: Random, direction: str) -> tuple[str, str] | None:
    """A float with an operand that lies between two. The answer must be a bound on the truth."""
    (words, value), x, name = some_exact(random), some_float(random), random.choice(list(BASIC))
    if "d" in words or not 1e-300 < abs(value) < 1e300:
        return None
    ends = [BASIC[name](Fraction(x), Fraction(rounded(value, it, DOUBLE))) for it in DIRECTIONS[:2]]
    toward_zero = min(ends, key=abs) if ends[0] * ends[1] > 0 else Fraction(0)
    end = {"to_positive": max(ends), "to_negative": min(ends), "to_zero": toward_zero}[direction]
    assert min(ends) <= BASIC[name](Fraction(x), value) <= max(ends)
    return f"'{name}'({text(x)}, {words})", text(rounded(end, direction, DOUBLE))


def size(arguments: list[Fraction]) -> int:
    """About how many bits the operands are from 1. A formula can lose as many."""
    return sum(abs(it.numerator.bit_length() - it.denominator.bit_length()) for it in arguments)


def true_value(name: str, arguments: list[Fraction], digits: int) -> Fraction | None:
    """Right to so many digits, and exact if it has no more. `None` if undefined or far out of range."""
    with decimal.localcontext(prec=digits + size(arguments) // 3 + 40, Emin=-5000, Emax=5000) as context:
        context.traps[decimal.Underflow] = True
        try:
            x, *rest = (Decimal(it.numerator) / it.denominator for it in arguments)
            value = series.BINARY[name](x, *rest) if rest else series.UNARY[name](x)
        except decimal.DecimalException:
            return None
        context.prec = digits
        return Fraction(+value) if value.is_finite() else None


def function(random: Random, direction: str) -> tuple[str, str] | None:
    name, arity = random.choice([(it, 1) for it in series.UNARY] + [(it, 2) for it in series.BINARY])
    floats = [some_float(random) for _ in range(arity)]
    words, arguments = [text(it) for it in floats], [Fraction(it) for it in floats]
    if name in ("sqrt", "log", "log2", "log10") and arity == 1 and random.randrange(4) == 0:
        # An exact operand that is no normal float.
        base, exponent = random.choice([2, 10]), random.choice([-1, 1]) * random.randint(1030, 1100)
        exponent = exponent if base == 2 else exponent // 3
        arguments = [Fraction(base) ** exponent * Fraction(random.choice(["1", "1", "3", "1.00000000000000000001"]))]
        words = [f"{arguments[0].numerator}r{arguments[0].denominator}"]
    if name == "tanh" and abs(arguments[0]) > 40:
        return None
    value = true_value(name, arguments, 30)
    if value is None:
        return None
    if len({rounded(value * (1 + Fraction(it, 10**28)), direction, DOUBLE) for it in (-1, 1)}) > 1:
        # It is very near a float, as for a tiny operand, or is one, with all of a float's digits.
        value = true_value(name, arguments, (800 if name == "**" else 80) + 2 * size(arguments) // 3)
    if value is None:
        return None
    return f"'{name}'({', '.join(words)})", text(rounded(value, direction, DOUBLE))


def cases(random: Random) -> Iterator[tuple[str, str, str]]:
    """Flags, goal and answer, without end."""
    while True:
        direction = random.choice(DIRECTIONS)
        make = random.choice([basic, basic, basic, conversion, mixed, function, function])
        if case := make(random, direction):
            yield f"float_rounding={direction}", *case
