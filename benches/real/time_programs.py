#!/usr/bin/env python3
"""Times the programs of programs.tsv in `swipl -O`, as they are and under `:- wamalu_all.`

Their code is other people's, so it is fetched from GitHub into a folder outside the project. The two
versions of a program run at once on one core, so that other load slows them alike.
"""

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

RUNS = 3
DIRECTIVES = ":- use_module(library(wamalu)).\n:- wamalu_all.\n"
# Nothing may come before a module's declaration.
MODULE_DECLARATION = re.compile(r"^:-\s*module\([^\]]*\]\s*\)\s*\.", re.MULTILINE)
NOTE_TIME = r"\+ \+ (statistics(process_cputime, Now), format(user_error, '~ntime ~6f~n', [Now]))"


@dataclass
class Program:
    name: str
    repository: str
    commit: str
    paths: str
    goal: str


@dataclass
class Run:
    loading: float
    solving: float
    output: bytes


def git_folder(program: Program, clones: Path) -> Path:
    """The clone, which is made if there is none."""
    folder = clones / program.repository.replace("/", "+")
    if not folder.exists():
        url = f"https://github.com/{program.repository}.git"
        subprocess.run(["git", "clone", "--quiet", "--bare", "--filter=blob:none", url, folder], check=True)
    return next(head.parent for head in folder.rglob("HEAD") if (head.parent / "objects").is_dir())


def write_files(program: Program, clone: Path, folder: Path, directives: str) -> Path:
    """Gives the first file, which loads the others."""
    files = []
    for path in program.paths.split():
        blob = subprocess.check_output(["git", "--git-dir", clone, "cat-file", "blob", f"{program.commit}:{path}"])
        text = blob.removeprefix(b"\xef\xbb\xbf").decode("latin-1")
        if text.startswith("#!"):
            text = "%" + text
        declaration = MODULE_DECLARATION.search(text)
        place = declaration.end() if declaration else 0
        files.append(folder / (PurePosixPath(path).name.partition(".")[0] + ".pl"))
        files[-1].write_bytes(f"{text[:place]}\n{directives}{text[place:]}\n".encode("latin-1"))
    return files[0]


def race(program: Program, files: list[Path], options: list[str]) -> list[Run]:
    """One run of each file, all at the same time."""
    goals = ["-g", NOTE_TIME, "-g", f"ignore(({program.goal}))", "-g", NOTE_TIME]
    processes = []
    for file in files:
        with file.with_suffix(".out").open("wb") as output, file.with_suffix(".err").open("wb") as errors:
            command = ["swipl", "-O", "-q", *options, *goals, "-t", "halt", file.name]
            processes.append(
                subprocess.Popen(command, cwd=file.parent, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
            )
    runs = []
    for file, process in zip(files, processes):
        process.wait()
        report = file.with_suffix(".err").read_text("latin-1")
        times = [float(it) for it in re.findall(r"^time (\S+)$", report, re.MULTILINE)]
        if len(times) != 2 or "library(wamalu)" in report:
            sys.exit(f"{program.name} did not run:\n{report}")
        runs.append(Run(times[0], times[1] - times[0], file.with_suffix(".out").read_bytes()))
    return runs


def measure(program: Program, clones: Path, options: list[str]) -> float:
    """Prints the program's line, and gives its gain."""
    clone = git_folder(program, clones)
    with tempfile.TemporaryDirectory() as plain, tempfile.TemporaryDirectory() as packed:
        files = [write_files(program, clone, Path(plain), ""), write_files(program, clone, Path(packed), DIRECTIVES)]
        alone, with_pack = zip(*(race(program, files, options) for _ in range(RUNS)))
    if len({run.output for run in alone + with_pack}) > 1:
        sys.exit(f"{program.name} prints something else with the pack")
    gain: float = min(run.solving for run in alone) / min(run.solving for run in with_pack)
    delay = min(run.loading for run in with_pack) - min(run.loading for run in alone)
    print(f"{program.name:24} {gain:7.2f}x, and {delay * 1000:3.0f} ms more to load", flush=True)
    return gain


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clones", type=Path, help="the folder for the programs' repositories")
    parser.add_argument("names", nargs="*", help="the programs to time; all by default")
    parser.add_argument("--library", type=Path, help="a build of the pack to use, such as target/swipl")
    arguments = parser.parse_intermixed_args()
    rows = Path(__file__).with_name("programs.tsv").read_text().splitlines()[1:]
    programs = {program.name: program for program in (Program(*row.split("\t")) for row in rows)}
    if unknown := set(arguments.names) - set(programs):
        parser.error(f"no program is named {min(unknown)}")
    options = ["-p", f"library={arguments.library.resolve()}"] if arguments.library else []
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    gains = [measure(programs[name], arguments.clones, options) for name in arguments.names or programs]
    print(
        f"geometric mean {statistics.geometric_mean(gains):.2f}x, median {statistics.median(gains):.2f}x,",
        f"least {min(gains):.2f}x, {sum(it >= 2 for it in gains)} of {len(gains)} at 2x or more",
    )


if __name__ == "__main__":
    main()
