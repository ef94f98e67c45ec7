#!/bin/sh
# Builds the SWI-Prolog module into swipl/ under Cargo's target folder, and tests it there.
# Run it from any folder. It needs cargo, cc, and swipl with its headers.
# usage: build.sh [SWIPL], the path of the SWI-Prolog to build for and to test with
set -eu

export SWIPL="${1:-${SWIPL:-swipl}}"

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
target=$(cargo metadata --format-version 1 --no-deps --manifest-path "$here/../capi/Cargo.toml" |
    sed 's/.*"target_directory":"\([^"]*\)".*/\1/')
out=$target/swipl

rm -rf "$out"
CFLAGS="-Werror ${CFLAGS:-}" "$here/compile.sh" "$out"
cp -R "$here"/prolog/* "$out"

"$SWIPL" -f none --no-packs --on-error=status --on-warning=status -p "library=$out" \
    -g run_tests -t halt "$here"/tests/*.pl </dev/null
echo "Built and tested. Load it with: $SWIPL -p library=$out -g 'use_module(library(wamalu))'"
