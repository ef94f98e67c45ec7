"""Goals on decimals, with the answers of Python's `decimal`."""

import decimal
from collections.abc import Iterator
from decimal import Context, Decimal
from random import Random

PRECISIONS = [1, 2, 3, 5, 7, 9, 16, 19, 28, 34, 34, 34, 35, 37, 38, 39, 40, 60, 100, 300]
FUNCTIONS = ["sqrt", "exp", "log", "log10", "/", "**", "^"]
DIRECTIONS = {
    "to_nearest": decimal.ROUND_HALF_EVEN,
    "to_positive": decimal.ROUND_CEILING,
    "to_negative": decimal.ROUND_FLOOR,
    "to_zero": decimal.ROUND_DOWN,
}


def context(digits: int, direction: str = "to_nearest") -> Context:
    return Context(prec=digits, rounding=DIRECTIONS[direction], Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)


EXACT = context(decimal.MAX_PREC)


def text(x: Decimal) -> str:
    return f"{'-' if x < 0 else ''}0d{x.copy_abs()}"


def plain(random: Random, longest: int) -> Decimal:
    length = random.randint(1, random.randint(1, longest))
    return Decimal(f"{random.randrange(10**length)}E{random.randint(-length - 4, 2)}")


def tie(random: Random, digits: int) -> Decimal:
    """One that lies halfway between two numbers of so many digits."""
    return Decimal(f"{random.randrange(10 ** (digits - 1), 10**digits)}5E{-digits + random.randint(-2, 1)}")


def operand(random: Random, digits: int) -> Decimal:
    x = plain(random, 12)
    match random.randrange(12):
        case 0:
            return plain(random, 3 * digits + 50)
        case 1:
            return EXACT.scaleb(x, random.randint(-400, 400))
        case 2:
            return EXACT.scaleb(x, random.choice([-1, 1]) * random.randrange(10 ** random.randint(3, 9)))
        case 3:
            return EXACT.add(1, EXACT.scaleb(x, -random.randint(1, 2 * digits + 70)))
        case 4:
            return EXACT.subtract(1, EXACT.scaleb(x, -random.randint(1, 2 * digits + 70)))
        case 5:
            zeros = "0" * random.randrange(50)
            return Decimal(f"1{zeros}E{random.randint(-60, 20)}")
        case 6:
            root = random.choice([x, tie(random, digits)])
            return EXACT.multiply(root, root)
        case _:
            return x


def operands(random: Random, function: str, digits: int) -> list[Decimal]:
    x, y = (operand(random, digits) for _ in range(2))
    if random.randrange(3 if function in ("exp", "/") else 40) == 0:
        x = x.copy_negate()
    is_hard = random.randrange(8) == 0
    near = context(digits + random.randint(5, 60))
    match function:
        case "exp" if is_hard:
            return [near.ln(tie(random, digits))]
        case "log" if is_hard:
            return [near.exp(tie(random, digits))]
        case "/":
            return [EXACT.multiply(y, random.choice([x, tie(random, digits)])) if is_hard else x, y]
        case "**" | "^" if is_hard:
            # The power is rational, and may be a tie.
            root = random.choice([tie(random, digits), Decimal(2), Decimal("0.2"), Decimal("1.6")])
            degree = random.choice([2, 4, 5])
            return [EXACT.power(root, degree), Decimal(random.choice([1, 1, 3, -1, -3])) / degree]
        case "**" | "^" if random.randrange(2) == 0:
            whole = random.randint(-1, 1) * random.randrange(10 ** random.randint(1, 7))
            return [x.copy_negate() if random.randrange(4) == 0 else x, Decimal(whole)]
        case "**" | "^":
            return [x, y.copy_negate() if random.randrange(3) == 0 else y]
    return [x]


def unrounded(function: str, arguments: list[Decimal], digits: int) -> Decimal | None:
    """With enough digits to round by, unless that takes too many.

    Python's functions ignore the direction, and its `power` is not always correctly rounded.
    """
    name = {"log": "ln", "**": "power", "^": "power"}.get(function, function)
    longest = 2 * digits + 500 + sum(len(str(it)) for it in arguments)
    for precision in (digits + 20, longest):
        wide = context(precision)
        wide.traps[decimal.Underflow] = True
        value: Decimal = getattr(wide, name)(*arguments)
        if not wide.flags[decimal.Inexact] or context(precision - 2).plus(value) != context(digits + 1).plus(value):
            return value
    # A fractional power counts as inexact even if it is not. Beside 1, the digits have run out.
    return value if name == "power" and (value.copy_abs() != 1 or arguments[0] == 1) else None


def answer(function: str, arguments: list[Decimal], digits: int, direction: str) -> str | None:
    rounded = context(digits, direction)
    rounded.traps[decimal.Underflow] = True
    try:
        match function, arguments:
            case "/", [_, y] if y == 0:
                return "error: evaluation_error(zero_divisor)"
            case "/", [x, y]:
                value = rounded.divide(x, y)
            case "**" | "^", [x, y] if x == 0 and y == 0:
                value = Decimal(1)
            case _:
                if (wide := unrounded(function, arguments, digits)) is None:
                    return None
                value = rounded.plus(wide)
    except (decimal.Overflow, decimal.Underflow):
        return "error: representation_error(decimal_scale)"
    except decimal.InvalidOperation:
        return "error: evaluation_error(undefined)"
    if not value.is_finite():
        return "error: evaluation_error(undefined)"
    if not -(2**31) <= -int(value.as_tuple().exponent) < 2**31:
        return "error: representation_error(decimal_scale)"
    return text(value)


def cases(random: Random) -> Iterator[tuple[str, str, str]]:
    """Flags, goal and answer, without end."""
    while True:
        digits, function = random.choice(PRECISIONS), random.choice(FUNCTIONS)
        arguments = operands(random, function, digits)
        direction = random.choice(["to_nearest", *DIRECTIONS])
        if (expected := answer(function, arguments, digits, direction)) is None:
            continue
        flags = f"decimal_functions=all decimal_quotient=decimal decimal_precision={digits} float_rounding={direction}"
        goal = f"'{function}'({', '.join(map(text, arguments))})"
        yield flags, goal, expected
