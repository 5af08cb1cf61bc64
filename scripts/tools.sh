# Installs what the other scripts need, if it is missing. Sourced by them; leaves the shell in the project's root.
# shellcheck shell=bash

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

readonly WASM=wasm32-unknown-unknown
readonly CACHE="${XDG_CACHE_HOME:-$HOME/.cache}/altl"
readonly TRUNK_VERSION=0.21.14
readonly RUFF_VERSION=0.17.8
readonly DEBIAN_RUST=(rustc-web cargo-web rust-web-src rust-web-llvm rust-web-clippy rustfmt-web lld-22)

has() { command -v "$1" >/dev/null; }

step() { printf '\n== %s\n' "$*" >&2; }

fail() {
  echo "error: $*" >&2
  exit 1
}

need_packages() {
  has apt-get || fail "install these with your system's package manager, then run this again: $*"
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  step "Installing ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# need_command COMMAND PACKAGE...
need_command() { has "$1" || need_packages "${@:2}"; }

# need_crate COMMAND VERSION CRATE [FLAG...]: built unoptimised, which halves the wait, and kept outside the checkout.
need_crate() {
  local root="$CACHE/$1-$2"
  PATH="$root/bin:$PATH"
  [[ $("$1" --version 2>/dev/null) == "$1 $2"* ]] && return
  step "Installing $3 $2 into $root (once; about five minutes)"
  cargo install "$3" --version "$2" --debug --root "$root" "${@:4}"
}

need_node_modules() {
  need_command npm nodejs npm
  node -e 'const [major, minor] = process.versions.node.split("."); process.exit(+(major * 100 + +minor < 2012))' ||
    fail "this needs Node.js 20.12 or later, and found $(node --version)"
  cmp -s package-lock.json node_modules/.installed-lock && return
  step "Installing npm packages"
  npm ci --no-audit --no-fund --ignore-scripts
  cp package-lock.json node_modules/.installed-lock
}

# Sets `for_wasm`, the prefix of every command that compiles to WebAssembly.
# shellcheck disable=SC2034
need_wasm_target() {
  for_wasm=(env)
  [[ -d "$(rustc --print sysroot)/lib/rustlib/$WASM" ]] && return
  has rustup && rustup target add "$WASM" 2>/dev/null && return
  # Debian's Rust ships the source of the standard library, and can build it for the target.
  need_packages "${DEBIAN_RUST[@]}"
  mkdir -p "$CACHE/debian-rust"
  ln -sf /usr/bin/{cargo,rustc,cargo-clippy,clippy-driver} "$CACHE/debian-rust"
  for_wasm=(env "PATH=$CACHE/debian-rust:$PATH" RUSTC_BOOTSTRAP=1 "CARGO_UNSTABLE_BUILD_STD=std,panic_abort")
}

need_build_tools() {
  need_command cc build-essential
  need_command cargo "${DEBIAN_RUST[@]}"
  need_node_modules
  # The generator must be the very version of the library.
  need_crate wasm-bindgen "$(sed -n '/^name = "wasm-bindgen"$/{n;s/[^0-9.]//gp;}' Cargo.lock)" wasm-bindgen-cli
  need_crate trunk "$TRUNK_VERSION" trunk --locked
  need_wasm_target
}

need_test_tools() {
  need_build_tools
  cargo clippy --version >/dev/null 2>&1 || rustup component add clippy
  cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
  need_command shellcheck shellcheck
  need_command berkeley-abc berkeley-abc
  [[ -n ${CHROMIUM:-} ]] || need_command chromium chromium
  [[ -n ${FIREFOX:-} ]] || need_command firefox-esr firefox-esr
  PATH="$CACHE/ruff-$RUFF_VERSION/bin:$PATH"
  [[ -x "$CACHE/ruff-$RUFF_VERSION/bin/ruff" ]] && return
  python3 -m pip --version >/dev/null 2>&1 || need_packages python3-pip
  python3 -m pip install --quiet --target "$CACHE/ruff-$RUFF_VERSION" "ruff==$RUFF_VERSION"
}
