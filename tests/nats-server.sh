# Puts a nats-server on the PATH. If there is none, that of Debian or Ubuntu is unpacked under target/, which needs no root.
unpack_nats_server() (
  local folder="$1" work
  work="$(mktemp -d)"
  trap 'rm -rf "$work"' EXIT
  mkdir -p "$work/lists/partial" "$work/cache" "$folder"
  local own_lists=(-qq -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)")
  cd "$work" &&
    apt-get "${own_lists[@]}" update &&
    apt-get "${own_lists[@]}" download nats-server &&
    dpkg-deb --extract nats-server_*.deb "$folder"
)

if ! command -v nats-server >/dev/null; then
  nats_folder="$PWD/target/nats-server"
  export PATH="$nats_folder/usr/sbin:$nats_folder/usr/bin:$PATH"
  if ! command -v nats-server >/dev/null; then
    echo "Unpacking the distribution's nats-server into $nats_folder" >&2
    unpack_nats_server "$nats_folder" ||
      { echo "That failed. Put nats-server on the PATH; https://nats.io/download has it." >&2; exit 1; }
  fi
fi
