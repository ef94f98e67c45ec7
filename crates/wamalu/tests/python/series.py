"""The functions that Python's `decimal` lacks, to about the precision of its present context."""

from collections.abc import Callable
from decimal import Decimal, getcontext
from functools import cache


def sum_of(term: Decimal, ratio: Callable[[int], Decimal]) -> Decimal:
    total, index = Decimal(0), 0
    while total + term != total:
        total, index = total + term, index + 1
        term *= ratio(index)
    return total


def atan(x: Decimal) -> Decimal:
    if abs(x) > Decimal("0.01"):
        return 2 * atan(x / (1 + (1 + x * x).sqrt()))
    return sum_of(x, lambda n: -x * x * (2 * n - 1) / (2 * n + 1))


@cache
def pi_to(_digits: int) -> Decimal:
    return 4 * atan(Decimal(1))


def pi() -> Decimal:
    return pi_to(getcontext().prec)


def sin(x: Decimal) -> Decimal:
    x = x.remainder_near(2 * pi())
    return sum_of(x, lambda n: -x * x / (2 * n * (2 * n + 1)))


def cos(x: Decimal) -> Decimal:
    x = x.remainder_near(2 * pi())
    return sum_of(Decimal(1), lambda n: -x * x / (2 * n * (2 * n - 1)))


def atan2(y: Decimal, x: Decimal) -> Decimal:
    if x == 0:
        return (pi() / 2).copy_sign(y)
    return atan(y / x) + (pi().copy_sign(y) if x < 0 else 0)


UNARY: dict[str, Callable[[Decimal], Decimal]] = {
    "sqrt": Decimal.sqrt,
    "exp": Decimal.exp,
    "log": Decimal.ln,
    "log2": lambda x: x.ln() / Decimal(2).ln(),
    "log10": Decimal.log10,
    "sin": sin,
    "cos": cos,
    "tan": lambda x: sin(x) / cos(x),
    "cot": lambda x: cos(x) / sin(x),
    "asin": lambda x: atan2(x, (1 - x * x).sqrt()),
    "acos": lambda x: atan2((1 - x * x).sqrt(), x),
    "atan": atan,
    "sinh": lambda x: (x.exp() - (-x).exp()) / 2,
    "cosh": lambda x: (x.exp() + (-x).exp()) / 2,
    "tanh": lambda x: 1 - 2 / ((2 * x).exp() + 1),
    "asinh": lambda x: (abs(x) + (x * x + 1).sqrt()).ln().copy_sign(x),
    "acosh": lambda x: (x + (x - 1).sqrt() * (x + 1).sqrt()).ln(),
    "atanh": lambda x: ((1 + x) / (1 - x)).ln() / 2,
}
BINARY: dict[str, Callable[[Decimal, Decimal], Decimal]] = {
    "log": lambda base, x: x.ln() / base.ln(),
    "**": lambda x, y: x**y,
    "atan2": atan2,
}
