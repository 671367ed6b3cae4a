# Another project builds this one from a git URL: first the checker with Z3 hidden, then all of it.
source "$(dirname "$0")/common.sh"

# A repository of the files as they are now, committed or not.
unset GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE
git init --quiet --initial-branch main repository
(cd "$source_dir" && cp -R CMakeLists.txt cmake include frontend semantics certificates smt certify cli "$work/repository")
git -C repository add .
git -C repository -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm Snapshot

"$build_dir/pgfverify" --invariant geometric.inv geometric.pgcl
build_consumer -DPGFVERIFY_URL="file://$work/repository" -DPGFVERIFY_PROGRAMS=ON \
  -DPGFVERIFY_CHECKER_ONLY=ON -DCMAKE_DISABLE_FIND_PACKAGE_PgfZ3=ON
consumer/check_file geometric.cert.json
consumer/_deps/pgfverify-build/pgfcheck geometric.cert.json
needs_no_z3 consumer/_deps/pgfverify-build/pgfcheck

build_consumer -DPGFVERIFY_PROGRAMS=OFF -DPGFVERIFY_CHECKER_ONLY=OFF -DCMAKE_DISABLE_FIND_PACKAGE_PgfZ3=OFF
consumer/verify_loop > consumer.cert.json
"$build_dir/pgfcheck" consumer.cert.json
