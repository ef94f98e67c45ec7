#!/bin/sh
# Usage: build.sh DIR [SIDE...]
# Builds Scryer Prolog 0.10 as DIR/scryer-after, with its arithmetic in the unit, and as
# DIR/scryer-before, without. Then runs test.sh. Name a side, `before` or `after`, to do only that.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
. "$here/sides.sh"

(cd "$scratch" && cargo info --quiet "scryer-prolog@$version" >/dev/null)
for crate in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"scryer-prolog-$version"; do :; done

for side in $sides; do
    rm -rf "${scratch:?}/$side"
    cp -R "$crate" "$scratch/$side"
    cd "$scratch/$side"

    # The sides share one manifest and so their dependencies' builds. A feature keeps their own apart.
    # Neither the shared library nor the tools of Scryer's benchmarks are needed.
    awk '/^\[/ { is_dropped = /dev-dependencies\.(criterion|iai-callgrind|pprof)\]/ }
        !is_dropped && !/"cdylib"/ { print }
        /^\[features\]/ { print "before = []\nafter = []" }' "$crate/Cargo.toml" >Cargo.toml
    echo '[workspace]' >>Cargo.toml
    cargo add --quiet wamalu --path "$here/../wamalu" --features dashu-04
    if [ "$side" = after ]; then "$here/route.sh" .; fi

    # Built as for the tests, so that one build serves both.
    cargo_test --test scryer --no-run
    cp "$CARGO_TARGET_DIR/release/scryer-prolog" "$scratch/scryer-$side"
done

# shellcheck disable=SC2086 # It holds a word for each side.
exec "$here/test.sh" "$scratch" $sides
