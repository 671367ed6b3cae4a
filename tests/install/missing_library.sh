# Configuring without a library fails and names its Debian package.
source "$(dirname "$0")/common.sh"

if cmake -S "$source_dir" -B build -DCMAKE_DISABLE_FIND_PACKAGE_PgfZ3=ON -DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON 2> errors; then
  exit 1
fi
grep 'apt-get install libfmt-dev libz3-dev$' errors
