#!/bin/sh
# Builds the C library, and installs its headers, both libraries and wamalu.pc under a prefix.
# usage: install.sh PREFIX [CARGO OPTION...], as in: install.sh /usr/local --features jit
# LIBDIR replaces PREFIX/lib, and DESTDIR goes before every path that is written.
set -eu

case ${1:-} in
/*) prefix=$1 ;;
'' | -*)
    echo 'usage: install.sh PREFIX [CARGO OPTION...]' >&2
    exit 2
    ;;
*) prefix=$PWD/$1 ;;
esac
shift
if [ "$(uname)" != Linux ]; then
    echo 'install.sh: only Linux is supported' >&2
    exit 1
fi
here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
libdir=${LIBDIR:-$prefix/lib}
# No release breaks the ABI, so this stays.
soname=libwamalu_capi.so.1

# Cargo repeats rustc's note on what a static link needs, even when it has nothing to build.
report=$(cargo rustc --release --lib --manifest-path "$here/Cargo.toml" --message-format json "$@" \
    -- --print native-static-libs -C "link-arg=-Wl,-soname,$soname") || {
    echo "install.sh: the build failed; to see why, run: cargo build --release -p wamalu-capi $*" >&2
    exit 1
}
from_report() { printf '%s\n' "$report" | sed -n "s|.*$1.*|\1|p" | tail -n 1; }
private=$(from_report '"message":"native-static-libs: \([^"]*\)"')
built=$(from_report '"\([^"]*\)/libwamalu_capi\.a"')
version=$(cargo pkgid --manifest-path "$here/Cargo.toml" | sed 's/.*[@#]//')

headers=${DESTDIR:-}$prefix/include
libraries=${DESTDIR:-}$libdir
install -d "$headers/wamalu" "$libraries/pkgconfig"
install -m 644 "$here/include/wamalu.h" "$headers"
install -m 644 "$here"/include/wamalu/*.h "$headers/wamalu"
install -m 644 "${built:?}/libwamalu_capi.a" "$libraries"
install -m 755 "$built/libwamalu_capi.so" "$libraries/$soname"
ln -sf $soname "$libraries/libwamalu_capi.so"

escaped() { printf '%s\n' "$1" | sed 's/ /\\ /g'; }
install -m 644 /dev/stdin "$libraries/pkgconfig/wamalu.pc" <<EOF
prefix=$(escaped "$prefix")
libdir=$(escaped "$libdir")
includedir=\${prefix}/include

Name: wamalu
Description: The arithmetic unit of a Prolog engine
Version: $version
Cflags: -I\${includedir}
Libs: -L\${libdir} -lwamalu_capi
Libs.private: ${private:?}
EOF
echo "Installed wamalu $version under ${DESTDIR:-}$prefix"
