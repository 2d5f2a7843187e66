#!/usr/bin/env bash
# Runs a command with an X server of its own. Unlike xvfb-run, several can start at once.
set -euo pipefail

exec {ready}< <(exec Xvfb -displayfd 1 -screen 0 1280x720x24 -nolisten tcp -noreset 2>/dev/null)
server=$!
trap 'kill "$server"' EXIT
read -r -u "$ready" number
DISPLAY=:$number "$@"
