#!/usr/bin/env python3
"""Usage: times.py DIR [programs | kernels]

Times whole programs and then the kernels, in the two engines that build.sh has left in DIR, as Markdown tables.
"""

import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
BENCHES = HERE.parent.parent / "benches"
TABLES = [BENCHES / f"{name}.tsv" for name in ("kernels", "more-kernels", "one-operator", "more-one-operator")]
TABLES.append(HERE / "kernels.tsv")
STEPS = 10_000
TURNS = 41
RUNS = 2
RUNS_OF_A_COST = 21

TIMER = """
main :- '$cpu_now'(Start), bench(Answer), '$cpu_now'(End),
    Seconds is End - Start, write(Seconds), write(' '), write(Answer), nl, halt.
"""

# So that the loops stay with Scryer, and only their goals run in the unit.
KEPT = ":- discontiguous(compiled/3).\n:- discontiguous(term/3).\n"

# The loops are those of the other benchmarks, but one process runs them again and again.
SERVER = """
main :- repeat, read(Loop),
    (   Loop == end_of_file -> halt
    ;   '$cpu_now'(Start), call(Loop, STEPS, INIT, Last), '$cpu_now'(End),
        Seconds is End - Start, write(Seconds), write(' '), write(Last), nl, flush_output
    ->  fail
    ;   halt(1)
    ).
"""


def kernels() -> dict[str, tuple[str, str]]:
    """Each once, by name. Scryer has no decimals."""
    lines = (line for table in TABLES for line in table.read_text().splitlines())
    rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return {name: (init, expression) for name, kind, _, init, expression in rows if kind != "decimal"}


def source(init: str, expression: str) -> str:
    expression = re.sub(r"(\d+)r(\d+)", r"(\1 rdiv \2)", expression)
    lines = (BENCHES / "peers/kernel.pl").read_text().splitlines()
    loops = "\n".join(line for line in lines if not line.startswith(("main", ":-")))
    return (KEPT + loops + SERVER).replace("INIT", init).replace("EXPRESSION", expression).replace("STEPS", str(STEPS))


def start(command: Path, program: str) -> subprocess.Popen[str]:
    pipe = subprocess.PIPE
    return subprocess.Popen([command, "-f", program, "-g", "main"], stdin=pipe, stdout=pipe, text=True)


def turn(engine: subprocess.Popen[str], loop: str) -> tuple[float, str]:
    """Nanoseconds of processor time for one step, and the checksum."""
    assert engine.stdin and engine.stdout
    print(f"{loop}.", file=engine.stdin, flush=True)
    # Scryer warns there of a kernel's unused variable.
    answer = next(line for line in engine.stdout if not line.startswith("%"))
    seconds, checksum = answer.split(maxsplit=1)
    return float(seconds) * 1e9 / STEPS, checksum


def cells(engines: list[subprocess.Popen[str]], loop: str) -> list[str]:
    """The least time of each engine, and their ratio."""
    turns = [[turn(engine, loop) for engine in engines] for _ in range(TURNS)]
    checksums = {checksum for pair in turns for _, checksum in pair}
    if len(checksums) != 1:
        sys.exit(f"the checksums differ: {checksums}")
    times = [(before, after) for (before, _), (after, _) in turns]
    before, after = (min(side) for side in zip(*times))
    return [f"{before:.0f}", f"{after:.0f}", f"{before / after:.2f}"]


def run_once(command: Path, program: str) -> tuple[float, str]:
    """Seconds of processor time for bench/1 in a new process, copying and compiling included, and its answer."""
    with start(command, program) as engine:
        seconds, answer = engine.communicate("")[0].splitlines()[-1].split(maxsplit=1)
    return float(seconds), answer


def time_programs(folder: Path) -> None:
    print("| program | before, ms | after, ms | gain |\n|---|--:|--:|--:|")
    gains = []
    for path in [*sorted(BENCHES.glob("programs/*.pl")), *sorted(HERE.glob("costs/*.pl"))]:
        is_cost = path.parent.name == "costs"
        with tempfile.NamedTemporaryFile("w", suffix=".pl") as file:
            print(path.read_text(), TIMER, file=file, flush=True)
            runs = [[run_once(folder / f"scryer-{side}", file.name) for side in ("before", "after")]
                    for _ in range(RUNS_OF_A_COST if is_cost else RUNS)]
        if len({answer for pair in runs for _, answer in pair}) != 1:
            sys.exit(f"the answers of {path.name} differ: {runs}")
        before, after = (min(side)[0] for side in zip(*runs))
        gains += [] if is_cost else [before / after]
        print(f"| {path.stem} | {before * 1e3:.0f} | {after * 1e3:.1f} | {before / after:.2f} |", flush=True)
    print(f"\nThe geometric mean over benches/programs is {statistics.geometric_mean(gains):.1f}.\n")


def time_kernels(folder: Path) -> None:
    print("| kernel | in a clause: before | after | gain | as a term: before | after | gain |")
    print("|---|" + "--:|" * 6)
    for name, kernel in kernels().items():
        with tempfile.NamedTemporaryFile("w", suffix=".pl") as file:
            print(source(*kernel), file=file, flush=True)
            with start(folder / "scryer-before", file.name) as before, \
                    start(folder / "scryer-after", file.name) as after:
                row = [name, *cells([before, after], "compiled"), *cells([before, after], "term")]
        print("|", " | ".join(row), "|", flush=True)


if __name__ == "__main__":
    PARTS = {"programs": time_programs, "kernels": time_kernels}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(PARTS):
        sys.exit(__doc__)
    for part in sys.argv[2:] or PARTS:
        PARTS[part](Path(sys.argv[1]).resolve())
