# `provide NAME` puts a program on the PATH. If there is none, the package of that name of Debian or Ubuntu is unpacked
# under target/, which needs no root.
unpack_package() (
  local name="$1" folder="$2" work
  work="$(mktemp -d)"
  trap 'rm -rf "$work"' EXIT
  mkdir -p "$work/lists/partial" "$work/cache" "$folder"
  local own_lists=(-qq -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)")
  cd "$work" &&
    apt-get "${own_lists[@]}" update &&
    apt-get "${own_lists[@]}" download "$name" &&
    dpkg-deb --extract "$name"_*.deb "$folder"
)

provide() {
  local name="$1" folder="$PWD/target/$1"
  command -v "$name" >/dev/null && return
  export PATH="$folder/usr/sbin:$folder/usr/bin:$PATH"
  command -v "$name" >/dev/null && return
  echo "Unpacking the distribution's $name into $folder" >&2
  unpack_package "$name" "$folder" || { echo "That failed. Put $name on the PATH." >&2; exit 1; }
}

# Names Chromium, or Chrome, in BESTAND_TEST_BROWSER if both it and chromedriver are there.
find_browser() {
  command -v chromedriver >/dev/null || return 1
  BESTAND_TEST_BROWSER="${BESTAND_TEST_BROWSER:-$(command -v chromium chromium-browser google-chrome | head -n 1)}"
  export BESTAND_TEST_BROWSER
  [ -n "$BESTAND_TEST_BROWSER" ]
}

# A browser has too many libraries to be unpacked, so it is installed: by root, or through the command in
# BESTAND_TEST_SUDO.
provide_browser() {
  find_browser && return
  local as_root=()
  if [ "$(id -u)" != 0 ]; then
    [ -n "${BESTAND_TEST_SUDO:-}" ] || return 1
    read -ra as_root <<<"$BESTAND_TEST_SUDO"
  fi
  echo "Installing the distribution's chromium and chromium-driver" >&2
  "${as_root[@]}" apt-get -qq update &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends \
      chromium chromium-driver >/dev/null &&
    find_browser
}
