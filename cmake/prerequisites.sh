# What ./dev needs, by the names of Debian's packages, and how to tell that it is there.
# shellcheck shell=bash

build_packages=(g++ cmake ninja-build libabsl-dev tao-pegtl-dev libcli11-dev nlohmann-json3-dev
  libbdd-dev libgmp-dev)
test_packages=("${build_packages[@]}" libgmock-dev swi-prolog-nox swi-prolog-test gprolog gringo
  graphviz git)

is_debian() { [[ -f /etc/debian_version ]] && command -v apt-get >/dev/null; }

has_header() {
  local prefixes prefix
  IFS=: read -ra prefixes <<<"/usr:/usr/local:/opt/homebrew:${CMAKE_PREFIX_PATH:-}"
  for prefix in "${prefixes[@]}"; do
    [[ -f $prefix/include/$1 ]] && return
  done
  return 1
}

# What a package provides: a header, a program, or nothing that other systems have a name for.
provided_by() {
  case $1 in
    libabsl-dev) echo absl/status/status.h ;;
    tao-pegtl-dev) echo tao/pegtl.hpp ;;
    libcli11-dev) echo CLI/CLI.hpp ;;
    nlohmann-json3-dev) echo nlohmann/json.hpp ;;
    libbdd-dev) echo bdd.h ;;
    libgmp-dev) echo gmpxx.h ;;
    libgmock-dev) echo gmock/gmock.h ;;
    g++) echo "${CXX:-c++}" ;;
    clang) echo clang++ ;;
    ninja-build) echo ninja ;;
    swi-prolog-nox) echo swipl ;;
    gringo) echo clingo ;;
    graphviz) echo dot ;;
    dpkg-dev) echo dpkg-shlibdeps ;;
    swi-prolog-test | libclang-rt-dev) ;;
    *) echo "$1" ;;
  esac
}

is_present() {
  local provided
  provided=$(provided_by "$1")
  case $provided in
    '') ! is_debian || [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>&1) == installed ]] ;;
    *.h | *.hpp) has_header "$provided" ;;
    *) command -v "$provided" >/dev/null ;;
  esac
}

install_packages() {
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o Dpkg::Use-Pty=0)
  if ((EUID != 0)); then
    command -v sudo >/dev/null || return
    # Without a terminal, nobody could answer sudo's question.
    if [[ -t 2 ]]; then apt=(sudo "${apt[@]}"); else apt=(sudo -n "${apt[@]}"); fi
  fi
  # One source that cannot be reached need not stop the installation.
  "${apt[@]}" update || true
  "${apt[@]}" install -y --no-install-recommends "$@"
}

# require PACKAGE...: installs those that are missing, or names them and exits.
require() {
  local package missing=()
  for package; do
    is_present "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if is_debian; then
    echo "dev: installing the missing packages: ${missing[*]}" >&2
    install_packages "${missing[@]}" </dev/null >&2 && return
    echo "dev: that failed. As root, run: apt-get update && apt-get install ${missing[*]}" >&2
  else
    echo "dev: please install what is missing:" >&2
    for package in "${missing[@]}"; do
      echo "  $(provided_by "$package") (Debian has it in $package)" >&2
    done
  fi
  exit 2
}
