# shellcheck shell=bash
# Installs what the project's commands need, on demand. Source it, then call the `need_*` functions.
# Everything built here goes to a cache outside the checkout, keyed by version.
# The scripts must run in bash 3.2, which macOS has. There an empty array counts as unset, so they use no arrays.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${RPTG_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/rptg}
WASM=wasm32-unknown-unknown
TRUNK_VERSION=0.21.14
WASM_PACK_VERSION=0.15.1
GECKODRIVER_VERSION=0.37.1
PATH=$ROOT/node_modules/.bin:$PATH:$HOME/.cargo/bin

say() { printf '\n\033[1m==> %s\033[0m\n' "$*" >&2; }
die() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

# Runs a command as root. Without a terminal there is nobody to ask, or to type a password.
as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; elif [ -t 0 ]; then sudo "$@"; else sudo -n "$@"; fi
}

apt_install() {
  have apt-get || die "please install: $* (these are Debian's names), then run this again"
  if [ "$(id -u)" != 0 ] && [ -t 0 ]; then
    local answer=
    read -r -p "Install $* with sudo apt-get? [y/N] " answer || true
    case $answer in
      [yY]*) ;;
      *) die "please install: $*, then run this again" ;;
    esac
  fi
  say "Installing system packages: $*"
  as_root apt-get update -q
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends "$@"
}

# macos_application NAME BINARY: prints the path of that binary, if the application is installed.
macos_application() {
  local folder
  for folder in /Applications "$HOME/Applications"; do
    [ -x "$folder/$1.app/Contents/MacOS/$2" ] && echo "$folder/$1.app/Contents/MacOS/$2" && return
  done
  return 1
}

# Runs a command for at most that many seconds, where there is a `timeout`: macOS has none.
within_seconds() {
  if have timeout; then timeout "$@"; else shift && "$@"; fi
}

need_rust() {
  have cc || apt_install build-essential
  have cargo || apt_install rustc-web cargo-web rustfmt-web rust-web-clippy
}

need_rust_linters() {
  cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1 && return
  if have rustup; then rustup component add rustfmt clippy; else apt_install rustfmt-web rust-web-clippy; fi
}

need_node_modules() {
  have npm || apt_install nodejs npm
  if [ ! "$ROOT/node_modules/.package-lock.json" -nt "$ROOT/package-lock.json" ]; then
    say "Installing the page's npm packages"
    (cd "$ROOT" && npm ci --no-audit --no-fund)
  fi
}

# Puts on PATH a Rust that can build for WebAssembly: rustup's if it can be had, else Debian's.
need_wasm_target() {
  need_rust
  [ -d "$(rustc --print target-libdir --target $WASM)" ] && return
  if [ ! -x /usr/bin/rustc ] || [ ! -e "$(debian_rust_folder)/ready" ]; then
    if have rustup; then
      say "Asking rustup for the $WASM target"
      within_seconds "${RPTG_RUSTUP_SECONDS:-120}" env RUSTUP_MAX_RETRIES=0 rustup target add $WASM && return
    fi
    build_debian_sysroot
  fi
  PATH=$(debian_rust_folder)/bin:$PATH
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-$(debian_llvm_version)
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER
}

debian_rust_folder() { echo "$CACHE/rust-$(/usr/bin/rustc -V | cut -d' ' -f2)"; }
debian_llvm_version() { /usr/bin/rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p'; }

# Debian ships the standard library's source but not its WebAssembly build, so we build that.
build_debian_sysroot() {
  say "rustup's $WASM target is out of reach: building it from Debian's Rust (about 3 minutes, once)"
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy
  apt_install "lld-$(debian_llvm_version)"
  local folder host
  folder=$(debian_rust_folder)
  host=$(/usr/bin/rustc -vV | sed -n 's/^host: //p')
  local libraries=$folder/sysroot/lib/rustlib
  rm -rf "$folder"
  mkdir -p "$folder/empty/src" "$folder/bin" "$libraries/$WASM/lib"
  printf '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n' >"$folder/empty/Cargo.toml"
  echo >"$folder/empty/src/lib.rs"
  (cd "$folder/empty" && RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Cembed-bitcode=yes \
    /usr/bin/cargo build --release --target $WASM --target-dir target -Zbuild-std=std,panic_abort,test)
  find "$folder/empty/target/$WASM/release/deps" \( -name '*.rlib' -o -name '*.rmeta' \) ! -name 'libempty-*' \
    -exec cp {} "$libraries/$WASM/lib/" \;
  rm -rf "$folder/empty"
  ln -s "$(/usr/bin/rustc --print sysroot)/lib/rustlib/$host" "$libraries/$host"
  ln -s /usr/bin/cargo "$folder/bin/cargo"
  local tool
  for tool in rustc rustdoc; do
    printf '#!/bin/sh\nexec /usr/bin/%s --sysroot "%s" "$@"\n' $tool "$folder/sysroot" >"$folder/bin/$tool"
  done
  # Clippy's driver does not go through the rustc wrapper; it reads SYSROOT.
  printf '#!/bin/sh\nSYSROOT="%s" exec /usr/bin/cargo-clippy "$@"\n' "$folder/sysroot" >"$folder/bin/cargo-clippy"
  chmod +x "$folder/bin/rustc" "$folder/bin/rustdoc" "$folder/bin/cargo-clippy"
  touch "$folder/ready"
}

# need_crate CRATE VERSION BINARY [FLAG...]: puts that version of the crate's binaries on PATH.
need_crate() {
  local crate=$1 version=$2 binary=$3 folder=$CACHE/$1-$2
  shift 3
  have "$binary" && "$binary" --version | grep -qF " $version" && return
  if [ ! -x "$folder/bin/$binary" ]; then
    say "Building $crate $version (a few minutes, once)"
    CARGO_PROFILE_DEV_DEBUG=false cargo install --debug --root "$folder" --version "$version" "$@" "$crate"
  fi
  PATH=$folder/bin:$PATH
}

need_wasm_bindgen() {
  local version
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' "$ROOT/Cargo.lock")
  need_crate wasm-bindgen-cli "$version" wasm-bindgen --no-default-features
}

# The default features of Trunk and wasm-bindgen are for TLS, which they never use here.
need_trunk() { need_crate trunk $TRUNK_VERSION trunk --locked --no-default-features; }
need_wasm_pack() { need_crate wasm-pack $WASM_PACK_VERSION wasm-pack --locked; }

# Puts Firefox on PATH, where geckodriver looks first.
need_firefox() {
  have firefox || have firefox-esr && return
  local binary
  if binary=$(macos_application Firefox firefox); then PATH=$PATH:${binary%/*}; else apt_install firefox-esr; fi
}

need_geckodriver() { need_crate geckodriver $GECKODRIVER_VERSION geckodriver --locked; }

find_chromium() {
  command -v chromium || command -v chromium-browser || command -v google-chrome ||
    macos_application "Google Chrome" "Google Chrome" || macos_application Chromium Chromium
}

need_chromium() {
  [ -n "${CHROMIUM:-}" ] || find_chromium >/dev/null || apt_install chromium fonts-dejavu-core
}

need_pdflatex() {
  have pdftoppm || apt_install poppler-utils
  have pdflatex && [ -n "$(kpsewhich pgfplots.sty)" ] && return
  apt_install texlive-latex-base texlive-latex-recommended texlive-pictures
}

need_page_tools() {
  need_wasm_target
  need_wasm_bindgen
  need_trunk
  need_node_modules
  # Trunk runs offline so that it takes its tools from PATH, and then Cargo does too.
  cargo fetch --locked --manifest-path "$ROOT/Cargo.toml"
}
