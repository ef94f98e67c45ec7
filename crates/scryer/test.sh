#!/bin/sh
# Usage: test.sh DIR [SIDE...]
# Runs Scryer's own tests and answers.pl on what build.sh has built. It fails if the sides differ.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
. "$here/sides.sh"

fail() {
    echo "test.sh: $1" >&2
    exit 1
}

# The counts, the tests that failed, and each case of the command line. Then the answers.
outcomes() {
    grep -oE '^test result.* ignored|^---- .* stdout ----|Testing [^ ]+ \.\.\. [a-z]+' "tests-$1.log" | sort
    cat "answers-$1.txt"
}

for side in $sides; do
    cd "$scratch/$side"
    log=$scratch/tests-$side.log
    # Those of the foreign interface fail on both sides, since it is not built.
    {
        cargo_test --test scryer || true
        cargo_test --doc || true
        # These compile all of Scryer again, and optimising it would take longer than it saves.
        cargo_test --lib --config 'profile.release.package.scryer-prolog.opt-level=0' || true
    } >"$log" 2>&1
    echo "$side, in full in $log:"
    grep -E '^test result|^---- .* stdout ----|Testing .* failed' "$log" || true
    [ "$(grep -c '^test result' "$log")" = 3 ] || fail 'a suite did not finish'

    cd "$scratch"
    "./scryer-$side" -f "$here/answers.pl" -g main </dev/null >"answers-$side.txt"
    [ "$(tail -n 1 "answers-$side.txt")" = 'done' ] || fail 'answers.pl did not finish'
done

if [ -f answers-before.txt ] && [ -f answers-after.txt ]; then
    outcomes before >outcomes-before.txt
    outcomes after | diff outcomes-before.txt - || fail 'the sides differ'
    echo 'The sides agree.'
else
    echo 'Nothing was compared, since that takes both sides.'
fi
