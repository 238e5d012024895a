# shellcheck shell=bash
# What the scripts share. Sourcing it moves to the project's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

is_installed() {
  dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | grep -x installed >/dev/null
}

# missing_packages GROUP...: the entries of which no alternative is installed.
missing_packages() {
  local group entries entry package
  while read -r group entries; do
    [[ " $* " == *" $group "* ]] || continue
    for entry in $entries; do
      for package in ${entry//|/ }; do
        ! is_installed "$package" || continue 2
      done
      echo "$entry"
    done
  done <scripts/packages.txt
}

# choose_package ENTRY: the first alternative that apt can install. If there is none, apt is left to say so.
choose_package() {
  local package
  for package in ${1//|/ }; do
    if apt-cache show --no-all-versions "$package" 2>/dev/null | grep -x "Package: $package" >/dev/null; then
      echo "$package"
      return
    fi
  done
  echo "${1##*|}"
}

# install_packages GROUP...: those of scripts/packages.txt that are missing.
install_packages() (
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian. Going on, in case the libraries of scripts/packages.txt are installed." >&2
    return
  fi
  names=$(missing_packages "$@")
  [[ -n $names ]] || return 0
  mapfile -t missing <<<"$names"
  if ((EUID != 0)) && ! command -v sudo >/dev/null; then
    echo "There is no sudo. As root, run this script once, or install: ${missing[*]}" >&2
    return 1
  fi
  # Debian starts a server as soon as it is installed, unless this file forbids it. The tests start their own.
  policy=/usr/sbin/policy-rc.d
  if [[ ! -e $policy ]]; then
    trap 'as_root rm -f "$policy"' EXIT
    printf '#!/bin/sh\nexit 101\n' | as_root tee "$policy" >/dev/null
    as_root chmod +x "$policy"
  fi
  as_root apt-get update -qq >&2 || echo "Going on with the package lists at hand." >&2
  read -ra missing <<<"$(for entry in "${missing[@]}"; do choose_package "$entry"; done | xargs)"
  echo "Installing ${missing[*]}" >&2
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2
)

# One job for each core, as far as there are 2 GiB for each.
job_count() {
  local cores fitting
  cores=$(nproc)
  fitting=$((($(getconf _PHYS_PAGES) * $(getconf PAGESIZE) / 2 ** 30 + 1) / 2))
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((fitting < 1 ? 1 : fitting < cores ? fitting : cores))}"
}

# configure FOLDER CMAKE_OPTION...: sources are compiled in batches, which reads the large headers less often.
configure() {
  local folder=$1
  shift
  cmake -S . -B "$folder" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
    -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=12 "-DWEND_WERROR=${WEND_WERROR:-OFF}" "$@" >&2
}

# compile FOLDER [TARGET]
compile() {
  cmake --build "$1" --parallel "$(job_count)" --target "${2:-all}" >&2
}

# run_tests FOLDER CTEST_OPTION...
run_tests() {
  local folder=$1
  shift
  ctest --test-dir "$folder" --parallel "$(job_count)" --output-on-failure --no-tests=error "$@"
}
