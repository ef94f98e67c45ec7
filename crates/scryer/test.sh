#!/bin/sh
# Usage: test.sh DIR [SIDE...]
# Runs Scryer's own tests on what build.sh has built, and compares the sides on answers.pl.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
. "$here/sides.sh"

status=0
for side in $sides; do
    cd "$scratch/$side"
    log=$scratch/tests-$side.log
    cargo_test --test scryer >"$log" 2>&1 || status=1
    cargo_test --doc >>"$log" 2>&1 || status=1
    # These compile all of Scryer again, and optimising it would take longer than it saves.
    cargo_test --lib --config 'profile.release.package.scryer-prolog.opt-level=0' >>"$log" 2>&1 ||
        status=1
    echo "$side, in full in $log:"
    grep -E '^test result|^test .*FAILED|^error' "$log"
    "../scryer-$side" -f "$here/answers.pl" -g main </dev/null >"../answers-$side.txt"
    [ "$(tail -n 1 "../answers-$side.txt")" = 'done' ] || status=1
done

if [ -f ../answers-before.txt ] && [ -f ../answers-after.txt ]; then
    diff ../answers-before.txt ../answers-after.txt && echo 'The answers agree.' || status=1
else
    echo 'The answers were not compared, since that takes both sides.'
fi
exit $status
