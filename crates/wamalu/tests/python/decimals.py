"""Goals on decimals, with the answers of Python's `decimal`."""

import decimal
from collections.abc import Iterator
from decimal import Context, Decimal
from random import Random

PRECISIONS = [1, 2, 3, 5, 7, 9, 16, 19, 28, 34, 34, 34, 35, 37, 38, 39, 40, 60, 100, 300]
FUNCTIONS = ["sqrt", "exp", "log", "log10", "/", "**", "^"]


def context(digits: int) -> Context:
    return Context(prec=digits, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)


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
        case "**" | "^":
            return [x, y.copy_negate() if random.randrange(3) == 0 else y]
    return [x]


def unrounded_power(x: Decimal, y: Decimal, digits: int) -> Decimal:
    """With enough digits to round by. Python's `power` is not always correctly rounded."""
    wide = context(digits + 20)
    wide.traps[decimal.Underflow] = True
    power = wide.power(x, y)
    if power == context(digits + 1).plus(power):
        # It may only seem to be a tie.
        wide.prec = 2 * digits + 40 + len(str(x)) + len(str(y))
        return wide.power(x, y)
    return power


def answer(function: str, arguments: list[Decimal], digits: int) -> str:
    rounded = context(digits)
    rounded.traps[decimal.Underflow] = True
    try:
        match function, arguments:
            case "/", [_, y] if y == 0:
                return "error: evaluation_error(zero_divisor)"
            case "/", [x, y]:
                value = rounded.divide(x, y)
            case "**" | "^", [x, y]:
                value = rounded.plus(unrounded_power(x, y, digits))
            case _:
                value = getattr(rounded, "ln" if function == "log" else function)(*arguments)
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
        if function in ("**", "^") and arguments[1] == EXACT.to_integral_value(arguments[1]):
            continue
        flags = f"decimal_functions=decimal decimal_quotient=decimal decimal_precision={digits}"
        goal = f"'{function}'({', '.join(map(text, arguments))})"
        yield flags, goal, answer(function, arguments, digits)
