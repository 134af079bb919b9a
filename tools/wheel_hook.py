"""Builds the library for pip, and puts it into the wheel. SBC_GLIBC names the oldest glibc to load with, if any."""

import os
import platform
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class LibraryHook(BuildHookInterface):  # type: ignore[misc]
    def _run(self, *command: str | Path) -> None:
        """A script that fails has said why, and a traceback would bury that."""
        if status := subprocess.run(command, cwd=self.root, check=False).returncode:
            sys.exit(status)

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        target = Path(self.root, os.environ.get("CARGO_TARGET_DIR", "target"))
        self._run("sh", "tools/build.sh", target)
        name = "libsbc.dylib" if sys.platform == "darwin" else "libsbc.so"
        library, system = target / "release" / name, sysconfig.get_platform()
        if glibc := os.environ.get("SBC_GLIBC"):
            library, system = library.with_name(f"libsbc-glibc-{glibc}.so"), f"manylinux_{glibc}_{platform.machine()}"
            self._run("bash", "tools/relink.sh", target / "release/libsbc.a", library, glibc)

        # ctypes needs no particular version of Python.
        build_data.update(pure_python=False, tag="py3-none-" + system.replace("-", "_").replace(".", "_"))
        build_data["extra_metadata"][str(target / "release/THIRD-PARTY-NOTICES.txt")] = "THIRD-PARTY-NOTICES.txt"
        if version == "editable":
            link = Path(self.root, "python/sbc", name)
            link.unlink(missing_ok=True)
            link.symlink_to(library)
        else:
            build_data["force_include"].update({str(library): f"sbc/{name}", "include/sbc.h": "sbc/sbc.h"})
