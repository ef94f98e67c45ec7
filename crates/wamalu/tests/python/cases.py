"""Prints random cases, one a line: flags, goal and answer, with tabs between.

usage: cases.py decimals|directed COUNT SEED
"""

import sys
from itertools import islice
from random import Random

import decimals
import directed

kind, count, seed = sys.argv[1:]
cases = {"decimals": decimals.cases, "directed": directed.cases}[kind]
for case in islice(cases(Random(int(seed))), int(count)):
    print(*case, sep="\t")
