# Sourced by each install test, whose arguments are the source and build folders.
set -euxo pipefail
source_dir=$1
build_dir=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cat > geometric.pgcl <<'END'
while (x = 1) { { x := 0 } [1/2] { x := 1 }; c := c + 1 }
END
echo 'case x = 1: C^c * C / (2 - C)' > geometric.inv

# Verifies the geometric loop and checks its certificate with the programs under the prefix $1.
main_job() {
  "$1/bin/pgfverify" --invariant geometric.inv geometric.pgcl > report
  grep '^verified' report
  "$1/bin/pgfcheck" --program geometric.pgcl --invariant geometric.inv geometric.cert.json > report
  grep '^valid' report
}

# Configures and builds the consumer project in ./consumer. The arguments go to CMake.
build_consumer() {
  cmake -S "$source_dir/tests/install/consumer" -B consumer "$@"
  cmake --build consumer --parallel "$(getconf _NPROCESSORS_ONLN)"
}

needs_no_z3() {
  ldd "$1" > libraries
  grep libflint libraries
  if grep libz3 libraries; then exit 1; fi
}
