# An installed copy works after it has been moved, and find_package finds it.
source "$(dirname "$0")/common.sh"

cmake --install "$build_dir" --prefix "$work/first"
prefix="$work/moved prefix"
mv first "$prefix"

main_job "$prefix"
needs_no_z3 "$prefix/bin/pgfcheck"
test -s "$prefix/share/man/man1/pgfverify.1"
test -s "$prefix/share/man/man1/pgfcheck.1"
test -n "$(find "$prefix/share/pgfverify/examples" -name '*.pgcl')"
test "$(cd "$prefix" && find . -name '*.hpp' | sort)" = "$(cd "$source_dir" && find ./include -name '*.hpp' | sort)"

build_consumer -DCMAKE_PREFIX_PATH="$prefix" -DPGFVERIFY_CHECKER_ONLY=ON -DCMAKE_DISABLE_FIND_PACKAGE_PgfZ3=ON
consumer/check_file geometric.cert.json
build_consumer -DPGFVERIFY_CHECKER_ONLY=OFF -DCMAKE_DISABLE_FIND_PACKAGE_PgfZ3=OFF
consumer/verify_loop > consumer.cert.json
consumer/check_file consumer.cert.json
