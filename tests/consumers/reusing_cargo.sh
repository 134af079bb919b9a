#!/bin/sh
# Cargo, for a clone of the working tree that builds into the same target folder. Cargo judges by the files' times,
# so once they are older than the release build, it has nothing to do.
[ "$1" != build ] || find build.rs src -type f -exec touch -t 200001010000 {} +
exec cargo "$@"
