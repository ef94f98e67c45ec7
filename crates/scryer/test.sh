#!/bin/sh
# Usage: test.sh DIR [SIDE...]
# Runs Scryer's own tests and our programs on what build.sh has built. It fails if the sides differ.
# SEEDS says how many sets of random predicates there are.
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

seeds=${SEEDS:-500}
"$here/random_predicates.py" 0 "$seeds" >"$scratch/random.pl"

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
    : >"answers-$side.txt"
    : >"report-$side.txt"
    for program in "$here/answers.pl" "$here/predicates.pl" random.pl; do
        WAMALU_REPORT=1 "./scryer-$side" -f "$program" -g main </dev/null >>"answers-$side.txt" 2>>"report-$side.txt"
        [ "$(tail -n 1 "answers-$side.txt")" = 'done' ] || fail "$program did not finish"
    done
    # Ctrl-C, in a loop that never ends.
    echo 'spin(N) :- M is N + 1, spin(M).' >spin.pl
    timeout -k 10 -s INT 3 "./scryer-$side" -f spin.pl -g 'catch(spin(0), Ball, (writeq(Ball), nl)), halt' \
        </dev/null | grep interrupt >>"answers-$side.txt" || fail 'Ctrl-C did not stop a loop'

    if [ "$side" = after ]; then
        for name in sum pair share upto outer across step; do
            grep -q "^'$name@.*: [1-9][0-9]* taken" report-after.txt || fail "the unit never ran $name"
        done
        taken=$(grep -c "^'p[0-9_]*@.*: [1-9][0-9]* taken" report-after.txt || true)
        echo "The unit ran $taken of $((3 * seeds)) random predicates."
        [ "$taken" -ge $((2 * seeds)) ] || fail 'that is too few'
    fi
done

if [ -f answers-before.txt ] && [ -f answers-after.txt ]; then
    outcomes before >outcomes-before.txt
    outcomes after | diff outcomes-before.txt - || fail 'the sides differ'
    echo 'The sides agree.'
else
    echo 'Nothing was compared, since that takes both sides.'
fi
