#!/usr/bin/env bash
# Usage, as root: try-package.sh PACKAGE.deb
# Installs the package in a new minimal Debian 12 root, with its dependencies and nothing else, and uses it there.
# The X server runs outside the root, so that its packages cannot stand in for a missing dependency.
set -euo pipefail

package=$(realpath "${1:?usage: try-package.sh PACKAGE.deb}")
results="$(dirname "$package")/tried"
root=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"

# shellcheck disable=SC2016 # apt expands the field
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p)
echo "Making a minimal Debian 12 root"
debootstrap --variant=minbase bookworm "$root" "$mirror" >/dev/null
cp "$package" "$root/chatterscope.deb"
chroot "$root" apt-get update -qq
chroot "$root" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    /chatterscope.deb >/dev/null

install -d -o nobody "$root/home/user"
as_user() {
    chroot --userspec=nobody:nogroup "$root" env -i -C /home/user HOME=/home/user PATH=/usr/bin LANG=C.UTF-8 "$@"
}
as_user chatterscope-cli simulate milling-demo --rpm 6000 --depth 2 --seconds 4 --out cut.wav
as_user chatterscope-cli detect cut.wav --rpm 6000 --teeth 4 --json | grep -o '"verdict":"chatter"'
as_user chatterscope-cli chart milling-demo --rpm 4000:12000:200 --depth 0:4:100 --out chart.png
as_user chatterscope-cli report cut.wav --rpm 6000 --teeth 4 --out report.pdf

# The window reaches the server by its abstract socket, and must still run when it is photographed.
Xvfb -displayfd 3 -nolisten tcp -screen 0 1280x720x24 3>"$root/display" &
server=$!
for _ in $(seq 100); do [ -s "$root/display" ] || sleep 0.1; done
display=":$(cat "$root/display")"
as_user env "DISPLAY=$display" timeout 12 chatterscope --source 'sim:milling-demo?rpm=6000&depth=2' &
window=$!
sleep 10
mkdir -p "$results"
import -display "$display" -window root "$results/window.png"
timedOut=124
wait "$window" || [ $? -eq $timedOut ]
cp "$root"/home/user/{chart.png,report.pdf} "$results"
echo "The package works. Its window, chart and report are in $results"
