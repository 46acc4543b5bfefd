"""Finds the Linux tree that tests and benchmarks use, and the environment that its rules need.

It is the one that ../shared/conformance unpacks, unless $CML_LINUX_TREE names another.
"""

import os
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "cml2-conformance"
TREE = Path(os.environ.get("CML_LINUX_TREE", CACHE / "linux-source-6.12"))
CONF = CACHE / "build-6.12/scripts/kconfig/conf"
SKIPPED = 77


def is_there():
    return (TREE / "Kconfig").exists()


def environment(arch="x86"):
    return dict(os.environ, srctree=str(TREE), ARCH=arch, SRCARCH=arch, SUBARCH="x86", CC="gcc", LD="ld",
                AR="ar", NM="nm", OBJCOPY="objcopy", RUSTC="false", BINDGEN="false", PAHOLE="false",
                PYTHON3="python3", KERNELVERSION="6.12", CC_VERSION_TEXT="gcc")
