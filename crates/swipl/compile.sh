#!/bin/sh
# Builds the foreign library into a folder. It needs cargo, cc, and swipl with its headers.
# usage: compile.sh FOLDER; WAMALU_PROFILE=dev builds sooner, and runs slowly
set -eu

out=${1:?usage: compile.sh FOLDER}
here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
manifest=$here/../capi/Cargo.toml
mkdir -p "$out"

variables=$("${SWIPL:-swipl}" --dump-runtime-variables)
eval "$variables"

# shellcheck disable=SC2086 # These variables hold several words each.
if echo 'int main(void) { return 0; }' |
    ${CC:-cc} -x c - ${LDFLAGS:-} -lgmp -o "$out/gmp-probe" 2>/dev/null; then
    features=jit,gmp gmp=-lgmp
else
    features=jit gmp=
    echo "wamalu: cannot link with GMP (Debian's libgmp-dev), so large integers will use the" \
        "built-in back end, which is slower." >&2
fi
rm -f "$out/gmp-probe"

profile=${WAMALU_PROFILE:-release}
cargo build --profile "$profile" --manifest-path "$manifest" --features $features
target=$(cargo metadata --format-version 1 --no-deps --manifest-path "$manifest" |
    sed 's/.*"target_directory":"\([^"]*\)".*/\1/')

case $(uname) in
Darwin) linking='-undefined dynamic_lookup' ;;
# A thread frees its units as it exits, which may be after Prolog has unloaded the module.
*) linking='-Wl,-z,nodelete -Wl,--exclude-libs,ALL -Wl,--gc-sections' ;;
esac

# shellcheck disable=SC2086 # Likewise.
${CC:-cc} -std=c99 -O2 -Wall -Wextra -shared -fPIC -fvisibility=hidden ${CFLAGS:-} \
    -iquote "$here/c" -I "$here/../capi/include" -isystem "$PLBASE/include" "$here"/c/*.c "$here"/c/*/*.c \
    "$target/$(echo "$profile" | sed 's/^dev$/debug/')/libwamalu_capi.a" $linking ${LDFLAGS:-} $gmp -lpthread -ldl -lm \
    -o "$out/wamalu4pl.$PLSOEXT"
