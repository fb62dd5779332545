#!/usr/bin/env bash
# Usage: build-qwt.sh PREFIX
# Fetches Qwt, checks its hash and installs a static Qt 6 build into PREFIX.
# Debian packages Qwt for Qt 5 only. The archive is kept beside PREFIX.
set -euo pipefail

version=6.3.0
sha256=dcb085896c28aaec5518cbc08c0ee2b4e60ada7ac929d82639f6189851a6129a
upstream="https://downloads.sourceforge.net/project/qwt/qwt/$version/qwt-$version.tar.bz2"

prefix=${1:?usage: build-qwt.sh PREFIX}
here=$(cd "$(dirname "$0")" && pwd)
cache=$(dirname "$prefix")
archive="$cache/qwt-$version.tar.bz2"
mkdir -p "$cache"
work=$(mktemp -d "$cache/work.XXXXXX")
trap 'rm -rf "$work"' EXIT

is_release() { [ -f "$1" ] && echo "$sha256  $1" | sha256sum --check --status; }

# Newer Debian suites carry the release archive. Private lists leave the system's own untouched.
fetch_from_debian() {
    command -v apt-get >/dev/null || return 1
    local mirror suite
    local options=(-qq -o "Dir::Etc::SourceList=$work/sources.list" -o "Dir::Etc::SourceParts=$work/parts"
        -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)")
    # shellcheck disable=SC2016 # apt expands the field
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p)
    [ -n "$mirror" ] || return 1
    mkdir -p "$work/parts" "$work/lists/partial" "$work/cache"
    for suite in forky sid; do
        echo "deb-src $mirror $suite main" >"$work/sources.list"
        (cd "$work" && apt-get "${options[@]}" update &&
            apt-get "${options[@]}" source --download-only --tar-only qwt) >>"$work/log" 2>&1 || continue
        if is_release "$work/qwt_$version.orig.tar.bz2"; then
            mv "$work/qwt_$version.orig.tar.bz2" "$archive"
            return 0
        fi
    done
    return 1
}

fetch_from_upstream() {
    curl --fail --silent --show-error --location --output "$work/upstream" "$upstream" 2>>"$work/log" &&
        is_release "$work/upstream" && mv "$work/upstream" "$archive"
}

if ! is_release "$archive" && ! fetch_from_debian && ! fetch_from_upstream; then
    cat "$work/log" >&2
    echo "Qwt $version could not be fetched with SHA-256 $sha256." >&2
    echo "Download qwt-$version.tar.bz2, save it as $archive and try again." >&2
    exit 1
fi

echo "Building Qwt $version for Qt 6 into $prefix (once)"
tar -xjf "$archive" -C "$work"
if ! { cmake -S "$here" -B "$work/build" -G Ninja -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE="-O2 -DNDEBUG" \
    -DQWT_SOURCE_DIR="$work/qwt-$version" -DCMAKE_INSTALL_PREFIX="$work/prefix" &&
    cmake --build "$work/build" --parallel "$(nproc)" --target install; } >"$work/log" 2>&1; then
    tail -n 40 "$work/log" >&2
    exit 1
fi
# Renamed last, so an interrupted build never looks finished.
[ -d "$prefix" ] || mv "$work/prefix" "$prefix"
