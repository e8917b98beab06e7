#!/bin/sh
# Installs a missing system package if it can, and otherwise prints the one line that does.
# Usage: system-packages.sh pango|poppler|softhsm|chromium
# Poppler comes with NSS's tools, which hold the key that it signs with.
set -u

present() {
    case $1 in
    poppler) command -v pdfsig >/dev/null 2>&1 && command -v pk12util >/dev/null 2>&1 ;;
    softhsm) command -v softhsm2-util >/dev/null 2>&1 ;;
    chromium) command -v chromium >/dev/null 2>&1 || command -v chromium-browser >/dev/null 2>&1 ;;
    pango)
        { /sbin/ldconfig -p || ls /usr/lib /usr/local/lib /opt/homebrew/lib; } 2>/dev/null | grep -q libpangoft2
        ;;
    esac
}

present "$1" && exit 0

has() { command -v "$1" >/dev/null 2>&1; }
pick() { case $wanted in pango) echo "$1" ;; poppler) echo "$2" ;; softhsm) echo "$3" ;; *) echo "$wanted" ;; esac; }
wanted=$1 root=yes
if has apt-get; then
    line="apt-get update && apt-get install -y $(pick 'libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0' 'poppler-utils libnss3-tools' softhsm2)"
elif has dnf; then line="dnf install -y $(pick pango 'poppler-utils nss-tools' softhsm)"
elif has pacman; then line="pacman -S --noconfirm $(pick pango 'poppler nss' softhsm)"
elif has apk; then line="apk add $(pick pango 'poppler-utils nss-tools' softhsm)"
elif has brew; then line="brew install $(pick pango 'poppler nss' softhsm)" root=no
else
    echo "Install $wanted with your system's package manager, then run this again." >&2
    exit 1
fi

if [ $root = no ] || [ "$(id -u)" = 0 ]; then sh -c "$line"
elif has sudo && sudo -n true 2>/dev/null; then sudo -n sh -c "$line"
fi
present "$wanted" && exit 0

[ $root = yes ] && line="sudo sh -c '$line'"
printf '%s is missing. Install it with:\n  %s\n' "$wanted" "$line" >&2
exit 1
