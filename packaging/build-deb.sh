#!/bin/sh
# Usage: build-deb.sh VERSION BUILD
# Packs a finished build with debhelper, which wants a folder of its own, as BUILD/cloche_*.deb.
set -eu
version=$1
build=$2
folder=$build/deb/cloche
rm -rf "$build/deb"
mkdir -p "$folder"
cp -R packaging/debian "$folder/"
cp LICENSE "$folder/debian/copyright"
cp README.md docs/*.md "$folder/"
echo '*.md' >"$folder/debian/docs"
cat >"$folder/debian/changelog" <<END
cloche ($version) stable; urgency=medium

  * cloche $version.

 -- $(sed -n 's/^Maintainer: //p' packaging/debian/control)  $(git log -1 --format=%cD 2>/dev/null || date -R)
END
export SOURCE_FOLDER="$PWD" BUILD_FOLDER="$build"
(cd "$folder" && MAKEFLAGS='' DEB_BUILD_OPTIONS=noautodbgsym dpkg-buildpackage --build=binary --no-sign)
mv "$build"/deb/cloche_*.deb "$build/"
ls "$build"/cloche_"$version"_*.deb
