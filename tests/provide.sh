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
