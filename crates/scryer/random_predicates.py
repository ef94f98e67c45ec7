#!/usr/bin/env python3
"""Usage: random_predicates.py FIRST END

Prints a program of random predicates on numbers, a few for each seed from FIRST up to END. Its main/0 prints the
first answers of some calls of each, and their errors. It leaves out the arithmetic in which Scryer has a known fault.
"""

import random
import sys
from typing import Callable

INTEGERS = [0, 1, 1, 2, 3, 7, -1, -5, 2**55 - 1, 2**63 - 1, -2**65]
FLOATS = ["0.0", "0.5", "-2.25", "1.0e300"]
OPERATORS = ["+", "+", "-", "*", "//", "mod", "rem", "div", "/\\", "\\/"]
COMPARISONS = ["<", ">", "=<", ">=", "=:=", "=\\=", "==", "\\==", "\\="]
PREDICATES = 3

DRIVER = """
:- use_module(library(between)).
:- use_module(library(iso_ext)).
:- use_module(library(lists)).

try(Goal) :-
    writeq(try), bb_put(count, 0),
    (   catch(Goal, Ball, ( writeq(Ball), fail )),
        term_variables(Goal, Free), maplist(=(free), Free), writeq(Goal),
        bb_get(count, Count), Next is Count + 1, bb_put(count, Next), Next >= 12
    ->  true
    ;   true
    ),
    nl.

main :- goal(Goal), try(Goal), fail.
main :- write(done), nl, halt.
"""


class Clause:
    """Of a predicate with a counter N that falls in each call, an input and an output."""

    def __init__(self, dice: random.Random, seed: int) -> None:
        self.dice, self.seed, self.fresh = dice, seed, 0

    def variable(self) -> str:
        self.fresh += 1
        return f"V{self.fresh}"

    def leaf(self, known: list[str]) -> str:
        return self.dice.choice(known) if self.dice.random() < 0.7 else number(self.dice)

    def expression(self, known: list[str], depth: int = 2) -> str:
        if depth == 0 or self.dice.random() < 0.3:
            return self.leaf(known)
        left, right = self.expression(known, depth - 1), self.expression(known, depth - 1)
        forms = [f"({left} {self.dice.choice(OPERATORS)} {right})"] * 5
        return self.dice.choice([*forms, f"min({left}, {right})", f"abs({left})", f"sign({left})"])

    def test(self, known: list[str]) -> str:
        comparison = self.dice.choice(COMPARISONS)
        if comparison in COMPARISONS[6:]:
            forms = [f"{self.leaf(known)} {comparison} {self.leaf(known)}"] * 5
        else:
            # Scryer may miscompile a comparison of two bare variables.
            forms = [f"{self.expression(known)} {comparison} {self.expression(known)} + 0"] * 5
        return self.dice.choice([*forms, f"{self.dice.choice(['integer', 'float'])}({self.dice.choice(known)})"])

    def binding(self, target: str, known: list[str], depth: int) -> str:
        """Goals that bind a new variable."""
        lower, call = self.variable(), f"p{self.seed}_{self.dice.randrange(PREDICATES)}"
        forms: list[Callable[[], str]] = [
            lambda: f"{target} is {self.expression(known)}",
            lambda: f"{target} = {self.leaf(known)}",
            lambda: f"N > 0, {lower} is N - 1, {call}({lower}, {self.leaf(known)}, {target})",
            lambda: f"between({self.dice.choice(['0', '1', '-1'])}, N, {target})",
            lambda: f"( {self.body(target, known, depth - 1)} ; {self.body(target, known, depth - 1)} )",
            lambda: f"( {self.test(known)} -> {self.body(target, known, depth - 1)} ; "
                    f"{self.body(target, known, depth - 1)} )",
        ]
        return self.dice.choices(forms, [4, 1, 4, 1, depth, depth])[0]()

    def body(self, target: str, known: list[str], depth: int) -> str:
        goals, known = [], list(known)
        for _ in range(self.dice.randrange(3)):
            choice = self.dice.randrange(8)
            if choice < 4:
                known.append(self.variable())
                goals.append(self.binding(known[-1], known[:-1], depth))
            else:
                goals.append(["!", f"\\+ {self.test(known)}", self.test(known), self.test(known)][choice - 4])
        return ", ".join([*goals, self.binding(target, known, depth)])


def number(dice: random.Random) -> str:
    return f"({dice.choice(FLOATS) if dice.random() < 0.06 else dice.choice(INTEGERS)})"


def main(first: int, end: int) -> None:
    goals = []
    print(DRIVER)
    for seed in range(first, end):
        dice = random.Random(seed)
        for name in (f"p{seed}_{index}" for index in range(PREDICATES)):
            for _ in range(dice.randint(1, 3)):
                print(f"{name}(N, X, Y) :- N >= 0, nonvar(X), {Clause(dice, seed).body('Y', ['N', 'X'], 1)}.")
            if dice.random() < 0.5:
                print(f"{name}(0, X, X).")
            for _ in range(4):
                output = "_" if dice.random() < 0.8 else number(dice)
                goals.append(f"goal({name}({dice.randrange(4)}, {number(dice)}, {output})).")
    print(*goals, sep="\n")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(int(sys.argv[1]), int(sys.argv[2]))
