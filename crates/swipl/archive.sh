#!/bin/sh
# Writes the pack into a folder: as wamalu-VERSION.tgz, or with --git as the repository wamalu.git.
# It takes the committed files, and prints the path of what it wrote.
# usage: archive.sh [--git] DIR
set -eu

form=archive
if [ "${1:-}" = --git ]; then
    form=repository
    shift
fi
mkdir -p "${1:?usage: archive.sh [--git] DIR}"
out=$(CDPATH='' cd -- "$1" && pwd)
top=$(CDPATH='' cd -- "$(dirname -- "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# A pack is the Cargo workspace, with what SWI-Prolog looks for moved to the top.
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

if [ $form = archive ]; then
    tar czf "$out/wamalu-$version.tgz" -C "$scratch" wamalu
    echo "$out/wamalu-$version.tgz"
else
    # A second run adds a commit, so that clones can follow.
    export GIT_DIR="$out/wamalu.git"
    git -c init.defaultBranch=master init -q --bare
    git -C "$pack" --work-tree=. add -A
    git -C "$pack" --work-tree=. -c user.name='The wamalu developers' -c user.email= \
        commit -q --allow-empty -m "Pack version $version"
    echo "$GIT_DIR"
fi
