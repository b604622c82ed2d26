#!/bin/sh
# Retakes report.png: two parts of the demo's report, side by side.
# Needs Go and Chromium on PATH.
set -eu
docs=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

(cd "$docs/.." && go run ./cmd/taktfleet demo --quiet --out "$work" >/dev/null)
cat >"$work/picture.html" <<'PAGE'
<!DOCTYPE html>
<body style="margin: 0; display: flex; gap: 1px; background: #d9dee4">
<iframe src="report.html" style="width: 860px; height: 900px; border: 0"></iframe>
<iframe src="report.html#network" style="width: 860px; height: 1000px; margin-top: -100px; border: 0"></iframe>
PAGE

# Chromium does not start as root with its sandbox.
set --
[ "$(id -u)" != 0 ] || set -- --no-sandbox
chromium "$@" --headless --disable-gpu --disable-quic --no-first-run \
	--disable-background-networking --disable-component-update --disable-sync \
	--user-data-dir="$work/profile" --hide-scrollbars --disable-lcd-text \
	--window-size=1721,900 --screenshot="$docs/report.png" "file://$work/picture.html"
