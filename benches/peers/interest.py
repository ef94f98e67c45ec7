"""The interest kernel. Prints its checksum, then the nanoseconds a step with and without the goal."""

import sys
import timeit
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal


def with_goal(steps: int) -> Decimal:
    s, rate, cent, modulus = map(Decimal, ["1000.00", "1.0425", "0.01", "100000.00"])
    for i in range(steps, 0, -1):
        s = ((s * rate + i * cent) * 100).to_integral_value(ROUND_HALF_UP) * cent % modulus
    return s


def without_goal(steps: int) -> None:
    for _ in range(steps, 0, -1):
        pass


def nanoseconds(loop: Callable[[int], object], steps: int) -> float:
    return min(timeit.repeat(lambda: loop(steps), number=1, repeat=15)) * 1e9 / steps


steps = int(sys.argv[1])
print(f"0d{with_goal(steps)}", nanoseconds(with_goal, steps), nanoseconds(without_goal, steps))
