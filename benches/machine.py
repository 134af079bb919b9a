"""Says what the figures were measured on."""

import os
import platform
import re
from importlib import metadata
from pathlib import Path

from threadpoolctl import threadpool_info

PEERS = ("scipy", "pypolydim", "cadquery-ocp-novtk", "xfem")


def describe() -> str:
    cpu = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", cpu)
    vectors = "with" if "avx512f" in cpu else "without"
    versions = {package.name.replace("_", "-"): package.version for package in metadata.distributions()}
    peers = [f"{name} {versions[name]}" for name in PEERS if name in versions]
    kernels = {pool["architecture"] for pool in threadpool_info() if pool["internal_api"] == "openblas"}
    return (
        f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, {vectors} AVX-512. "
        f"Peers: {', '.join(peers)}. OpenBLAS kernel: {', '.join(sorted(kernels)) or 'none'}."
    )
