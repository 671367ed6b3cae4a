# The Debian package names the libraries it needs, and its programs work.
source "$(dirname "$0")/common.sh"
command -v dpkg-shlibdeps || exit 77

cpack --config "$build_dir/CPackConfig.cmake" -B package
dpkg-deb --field package/pgfverify_*.deb Depends > depends
grep libflint depends
grep libz3 depends
dpkg-deb --extract package/pgfverify_*.deb root
main_job "$work/root/usr"
