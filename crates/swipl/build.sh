#!/bin/sh
# Builds the SWI-Prolog module into swipl/ under Cargo's target folder, and tests it there.
# Run it from any folder. It needs cargo, cc, swipl with its headers, and GMP's headers.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
manifest=$here/../capi/Cargo.toml

cargo build --release --manifest-path "$manifest"
target=$(cargo metadata --format-version 1 --no-deps --manifest-path "$manifest" |
    sed 's/.*"target_directory":"\([^"]*\)".*/\1/')
out=$target/swipl
mkdir -p "$out"

variables=$(swipl --dump-runtime-variables)
eval "$variables"

case $(uname) in
Darwin) linking='-undefined dynamic_lookup' ;;
# A thread frees its units as it exits, which may be after Prolog has unloaded the module.
*) linking='-Wl,-z,nodelete -Wl,--exclude-libs,ALL -Wl,--gc-sections' ;;
esac

# shellcheck disable=SC2086 # These variables hold several words each.
${CC:-cc} -std=c99 -O2 -Wall -Wextra -Werror -shared -fPIC -fvisibility=hidden ${CFLAGS:-} \
    -I "$here/../capi/include" -isystem "$PLBASE/include" "$here"/c/*.c \
    "$target/release/libwamalu_capi.a" $linking ${LDFLAGS:-} -lgmp -lpthread -ldl -lm \
    -o "$out/wamalu4pl.$PLSOEXT"
cp "$here/prolog/wamalu.pl" "$out"

swipl -f none --on-error=status --on-warning=status -p "library=$out" \
    -g run_tests -t halt "$here"/tests/*.pl </dev/null
echo "Built and tested. Load it with: swipl -p library=$out -g 'use_module(library(wamalu))'"
