# shellcheck shell=bash
# What the scripts share. All that it prints goes to standard error.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

say() {
    printf '%s\n' "$*" >&2
}

# packages_for PURPOSE...
packages_for() {
    local purpose
    for purpose; do
        awk -v purpose="$purpose" '$1 == purpose { for (i = 2; i <= NF; i++) print $i }' \
            "$root/scripts/packages.txt"
    done
}

has_apt() {
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null
}

# install_packages PACKAGE... installs those that are missing, on a system that has apt.
install_packages() {
    has_apt || return 0
    local installed package missing=() as_root=()
    installed=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n')
    for package; do
        grep -qxF "$package installed" <<<"$installed" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    say "Installing: ${missing[*]}"
    ((EUID == 0)) || as_root=(sudo)
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq
        -o DPkg::Lock::Timeout=120)
    # One broken source fails the update, yet the install may well work.
    "${apt[@]}" update >&2 || true
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 </dev/null && return
    say "Could not install them. Trying without; if that fails, run this as root:"
    say "  apt-get install ${missing[*]}"
}

# need PURPOSE... installs the packages that packages.txt lists for these purposes.
need() {
    mapfile -t needed < <(packages_for "$@")
    install_packages "${needed[@]}"
}

# build PRESET [TARGET...] builds in $build_folder, which it sets. It is silent if nothing changed.
build() {
    build_folder=${GNOMON_BUILD_ROOT:-$root/build}/$1
    mkdir -p "$build_folder"
    {
        # Two runs at once must not build in one folder.
        if command -v flock >/dev/null; then flock 9; fi
        configure "$1"
        ninja -C "$build_folder" "${@:2}" 2>&1 | show_progress
    } 9>"$build_folder/lock"
}

# configure PRESET does so once, and again if the checkout has moved.
configure() {
    local preset=$1 output
    if ! grep -qsxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$build_folder/CMakeCache.txt" ||
        [[ ! -f $build_folder/build.ninja ]]; then
        say "Building Gnomon in $build_folder"
        if ! output=$(cmake --fresh -S "$root" -B "$build_folder" --preset "$preset" 2>&1); then
            say "$output"
            say "Gnomon needs CMake 3.25 and what Debian calls: ${needed[*]}"
            return 1
        fi
    fi
}

# Keeps ninja's progress to one line of a terminal, and out of logs.
show_progress() {
    local line erase=""
    while IFS= read -r line; do
        case $line in
        "ninja: Entering"* | "ninja: no work"* | *"Re-checking globbed"*) ;;
        \[[0-9]*/[0-9]*\]*)
            if [[ -t 2 ]]; then
                erase=$'\r\033[K'
                printf '%sBuilding %s' "$erase" "${line%% *}" >&2
            fi
            ;;
        *) say "$erase$line" ;;
        esac
    done
    printf '%s' "$erase" >&2
}
