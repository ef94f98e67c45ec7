# shellcheck shell=sh disable=SC2034 # The scripts that source this use its variables.
# What build.sh and test.sh share: their arguments, and how Cargo is run on a side.

version=0.10.0

mkdir -p -- "${1:?usage: $0 DIR [before] [after]}"
scratch=$(CDPATH='' cd -- "$1" && pwd)
shift
sides=${*:-before after}
for side in $sides; do
    case $side in
    before | after) ;;
    *) echo "$0: a side is 'before' or 'after', not '$side'" >&2 && exit 2 ;;
    esac
done

export CARGO_TARGET_DIR="$scratch/target"
# Scryer's own profile has both, which take minutes more.
export CARGO_PROFILE_RELEASE_LTO="${CARGO_PROFILE_RELEASE_LTO:-false}"
export CARGO_PROFILE_RELEASE_DEBUG="${CARGO_PROFILE_RELEASE_DEBUG:-0}"

# Today's compiler has a thousand lines of warnings for Scryer, which would bury the results.
cargo_test() {
    RUSTFLAGS="${RUSTFLAGS:-} --cap-lints=allow" cargo test --release --no-default-features --features "repl,$side" "$@"
}
