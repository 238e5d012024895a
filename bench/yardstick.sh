#!/bin/bash
# The figures that come from the yardstick: scripts that measure wend from outside. They are kept with the public test
# data, in $WEND_SHARED/yardstick or ../shared/yardstick, need Node.js 20, and install their peers from npm.
# Usage: bench/run yardstick [graphs|solidbench|comunica|queries|speed]...
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../scripts/common.sh"

yardstick=${WEND_SHARED:-../shared}/yardstick

part_graphs() { "$yardstick/real-webs.mjs" --runs 3; }
part_solidbench() { "$yardstick/solid.mjs" && "$yardstick/solid.mjs" -- --discover wide; }
part_comunica() { "$yardstick/solid.mjs" --engines wend,comunica --parameters 1 --queries discover --latency 20; }
part_queries() { "$yardstick/real-queries.mjs"; }
part_speed() {
  for _ in {1..7}; do "$yardstick/speed.mjs" --engines bare,wend --runs 3 --universities 6; done
  "$yardstick/speed.mjs" --engines bare,wend --runs 3 --latency 20 --departments 8
}

known=(graphs solidbench comunica queries speed)
(($# > 0)) || set -- "${known[@]}"
for part in "$@"; do
  [[ $(type -t "part_$part") == function ]] || { echo "'$part' is no part. There are: ${known[*]}" >&2 && exit 2; }
done
if [[ ! -d $yardstick ]]; then
  echo "Skipped: there is no $yardstick"
  exit 0
fi
command -v npm >/dev/null || install_packages npm
for part in "$@"; do "part_$part"; done
