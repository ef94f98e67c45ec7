#!/bin/sh
# Builds the SWI-Prolog module into swipl/ under Cargo's target folder, and tests it there.
# Run it from any folder. It needs cargo, cc, and swipl with its headers.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
target=$(cargo metadata --format-version 1 --no-deps --manifest-path "$here/../capi/Cargo.toml" |
    sed 's/.*"target_directory":"\([^"]*\)".*/\1/')
out=$target/swipl

CFLAGS="-Werror ${CFLAGS:-}" "$here/compile.sh" "$out"
cp -R "$here"/prolog/* "$out"

"${SWIPL:-swipl}" -f none --no-packs --on-error=status --on-warning=status -p "library=$out" \
    -g run_tests -t halt "$here"/tests/*.pl </dev/null
echo "Built and tested. Load it with: swipl -p library=$out -g 'use_module(library(wamalu))'"
