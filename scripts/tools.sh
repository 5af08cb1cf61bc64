# Finds what the other scripts need, and installs what is missing. It never removes or replaces anything.
# Sourced by them; leaves the shell in the project's root.
# shellcheck shell=sh

set -eu
cd "$(dirname "$0")/.."

WASM=wasm32-unknown-unknown
CACHE="${XDG_CACHE_HOME:-$HOME/.cache}/altl"
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-target}"
OLDEST_RUST=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
OLDEST_NODE=26.0
# What conda-forge is asked for, when the user's own will not do.
CONDA_RUST=$OLDEST_RUST
CONDA_NODE=26
RUFF_VERSION=0.17.9
Z3_VERSION=5.5.0.0

has() { command -v "$1" >/dev/null; }

step() { printf '\n== %s\n' "$*" >&2; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# version_of COMMAND: its major and minor version, or nothing if it does not run.
version_of() { "$1" --version 2>/dev/null | sed -n '1s/^[^0-9]*\([0-9]*\.[0-9]*\).*/\1/p'; }

# is_at_least COMMAND MAJOR.MINOR
is_at_least() {
  set -- "$(version_of "$1")" "$2"
  [ -n "$1" ] && [ $((${1%.*} * 1000 + ${1#*.})) -ge $((${2%.*} * 1000 + ${2#*.})) ]
}

# from_apt PACKAGE...: fails where there is no apt, and where apt would have to remove something.
from_apt() {
  has apt-get || return 1
  step "Installing $* with apt-get"
  sudo=
  [ "$(id -u)" = 0 ] || sudo=sudo
  $sudo apt-get update -qq &&
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends --no-remove "$@"
}

# from_conda FOLDER PACKAGE...: installs them in that folder of the cache, and puts it first on this script's PATH.
from_conda() {
  prefix="$CACHE/$1"
  shift
  if [ ! -e "$prefix/complete" ]; then
    conda=$(command -v micromamba || command -v mamba || command -v conda) || return 1
    step "Installing $* from conda-forge into $prefix"
    rm -rf "$prefix"
    "$conda" create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$@" || return 1
    touch "$prefix/complete"
  fi
  PATH="$prefix/bin:$prefix/Library/bin:$prefix:$PATH"
}

first_of() {
  for candidate in "$@"; do command -v "$candidate" && return; done
  return 1
}

# need_program NAME DEBIAN_PACKAGES COMMAND...: any of the commands will do. Sets `found` to its path.
need_program() {
  name=$1
  package=$2
  shift 2
  # shellcheck disable=SC2086 # There may be several.
  found=$(first_of "$@") || { from_apt $package && found=$(first_of "$@"); } ||
    fail "this needs $name. Install it, then run this again."
}

has_wasm_target() { [ -d "$(rustc --print sysroot)/lib/rustlib/$WASM" ]; }

need_rust() {
  # On Windows, Rust links with Microsoft's tools, and says so itself if they are missing.
  [ "${OS:-}" = Windows_NT ] || need_program "a C compiler, which Rust links with" build-essential cc
  if has cargo && is_at_least rustc "$OLDEST_RUST"; then
    has_wasm_target && return
    has rustup && rustup target add "$WASM" && has_wasm_target && return
  fi
  from_conda "rust-$CONDA_RUST" "rust=$CONDA_RUST" "rust-std-$WASM=$CONDA_RUST" && return
  version=$(version_of rustc)
  is_at_least rustc "$OLDEST_RUST" && version="$version without that target"
  fail "this needs Rust $OLDEST_RUST or later with the target $WASM, and found ${version:-none}.
Install it with rustup. Or install micromamba, and this script will keep a Rust of its own in $CACHE."
}

need_node() {
  if ! has npm || ! is_at_least node "$OLDEST_NODE"; then
    from_conda "node-$CONDA_NODE" "nodejs=$CONDA_NODE" || true
    version=$(version_of node)
    is_at_least node "$OLDEST_NODE" || fail "this needs Node.js $OLDEST_NODE or later, and found ${version:-none}."
    need_program npm npm npm
  fi
  cmp -s package-lock.json node_modules/.installed-lock && return
  step "Installing npm packages"
  npm ci --no-audit --no-fund --ignore-scripts
  cp package-lock.json node_modules/.installed-lock
}

need_python() { need_program "Python 3" python3 python3; }

need_chromium() {
  [ -n "${CHROMIUM:-}" ] && return
  need_program "Chromium or Chrome, on the PATH or in CHROMIUM" chromium chromium google-chrome chromium-browser \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
  export CHROMIUM="$found"
}

need_firefox() {
  [ -n "${FIREFOX:-}" ] && return
  need_program "Firefox, on the PATH or in FIREFOX" firefox-esr firefox-esr firefox \
    /Applications/Firefox.app/Contents/MacOS/firefox
  export FIREFOX="$found"
}

# need_component SUBCOMMAND COMPONENT
need_component() {
  cargo "$1" --version >/dev/null 2>&1 || { has rustup && rustup component add "$2"; } ||
    fail "this needs Rust's $2. Install it, then run this again."
}

need_z3() {
  export PYTHONPATH="$CACHE/z3-$Z3_VERSION"
  [ -d "$PYTHONPATH/z3" ] && return
  python3 -m pip --version >/dev/null 2>&1 || from_apt python3-pip || fail "this needs pip, to install z3."
  python3 -m pip install --quiet --upgrade --target "$PYTHONPATH" "z3-solver==$Z3_VERSION"
}

need_ruff() {
  PATH="$CACHE/ruff-$RUFF_VERSION/bin:$PATH"
  [ "$(ruff --version 2>/dev/null)" = "ruff $RUFF_VERSION" ] && return
  python3 -m pip --version >/dev/null 2>&1 || from_apt python3-pip || fail "this needs pip, to install Ruff."
  python3 -m pip install --quiet --upgrade --target "$CACHE/ruff-$RUFF_VERSION" "ruff==$RUFF_VERSION"
}
