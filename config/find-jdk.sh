# shellcheck shell=bash
# Sourced by ./skymesh and ./check: points JAVA_HOME at a JDK 25 or later, or explains and exits.

is_jdk_25() {
  [ -x "$1/bin/javac" ] && [ -r "$1/release" ] || return 1
  local line
  while read -r line || [ -n "$line" ]; do
    [[ ! $line =~ ^JAVA_VERSION=\"([0-9]+) ]] || return $((BASH_REMATCH[1] < 25))
  done <"$1/release"
  return 1
}

find_jdk() {
  local folders folder candidate javac candidates=("${JAVA_HOME:-}")
  local usual=/usr/lib/jvm:/usr/lib64/jvm:/usr/java:/opt:/opt/java:/Library/Java/JavaVirtualMachines
  usual+=:/opt/homebrew/opt:/usr/local/opt:${HOME:-}/Library/Java/JavaVirtualMachines
  usual+=:${HOME:-}/.sdkman/candidates/java:${HOME:-}/.jdks:${HOME:-}/.asdf/installs/java
  usual+=:${HOME:-}/.local/share/mise/installs/java
  IFS=: read -ra folders <<<"${SKYMESH_JDK_DIRS:-$usual}"
  for folder in "${folders[@]}"; do
    candidates+=("$folder"/* "$folder"/*/Contents/Home "$folder"/*/libexec/openjdk.jdk/Contents/Home)
  done
  if [ -z "${SKYMESH_JDK_DIRS:-}" ] && javac=$(command -v javac); then
    candidates+=("$(dirname "$(dirname "$(readlink -f "$javac")")")")
  fi
  for candidate in "${candidates[@]}"; do
    if is_jdk_25 "$candidate"; then
      export JAVA_HOME=$candidate
      return
    fi
  done
  cat >&2 <<'MESSAGE'
skymesh: needs JDK 25, and found none in JAVA_HOME or the usual places. To get one:
  Debian 13, Ubuntu   sudo apt install openjdk-25-jdk-headless
  Fedora              sudo dnf install java-25-openjdk-devel
  macOS               brew install --cask temurin@25
  anywhere            unpack Temurin 25 from https://adoptium.net and set JAVA_HOME to it
It need not be your default Java.
MESSAGE
  exit 1
}

require_maven() {
  command -v mvn >/dev/null && return
  echo "skymesh: needs Maven 3.8 or later to build: 'sudo apt install maven' or 'brew install maven'" >&2
  exit 1
}
