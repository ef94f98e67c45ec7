#!/bin/sh
# Writes the committed files into a folder as the pack wamalu-VERSION.tgz, and prints its path.
# usage: archive.sh DIR
set -eu

mkdir -p "${1:?usage: archive.sh DIR}"
out=$(CDPATH='' cd -- "$1" && pwd)
top=$(CDPATH='' cd -- "$(dirname -- "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# A pack is the Cargo workspace, with what SWI-Prolog looks for at the top. There the repository has
# links, and an archive the files themselves.
pack=$scratch/wamalu
mkdir "$pack"
git -C "$top" archive -o "$scratch/sources.tar" HEAD Cargo.toml Cargo.lock README.md benches crates docs
tar xf "$scratch/sources.tar" -C "$pack"
mv "$pack/crates/swipl/pack.pl" "$pack/crates/swipl/Makefile" "$pack/crates/swipl/prolog" "$pack"
version=$(sed -n "s/^version('\(.*\)')\.$/\1/p" "$pack/pack.pl")
if ! grep -qx "version = \"$version\"" "$pack/Cargo.toml"; then
    echo "archive.sh: pack.pl has version $version, and Cargo.toml another" >&2
    exit 1
fi

tar czf "$out/wamalu-$version.tgz" -C "$scratch" wamalu
echo "$out/wamalu-$version.tgz"
