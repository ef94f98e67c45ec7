#!/bin/sh
# The module lives in crates/swipl. This keeps its first address working.
exec "$(dirname -- "$0")/../../swipl/build.sh" "$@"
