"""Say what to do where the lock has no wheels. docs/install.md lists the same limits.

This runs before anything is installed, and on Pythons too old for the rest of the project.
"""

import platform
import sys

OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 13)
OLDEST_MACOS, OLDEST_GLIBC = (15,), (2, 28)


def numbers(version: str) -> tuple:
    """Return the first two numbers of a version, or none if it is unknown."""
    return tuple(int(part) for part in version.split(".")[:2] if part.isdigit())


def main() -> None:
    """Stop on a Python that is too old. Elsewhere only warn, since a compiler may succeed."""
    python = numbers(platform.python_version())
    remedy = "Name Python 3.11, 3.12 or 3.13, as in: make PYTHON=python3.13 VENV=.venv313"
    if python < OLDEST_PYTHON:
        sys.exit(f"forwardbuy cannot run on Python {platform.python_version()}. {remedy}")
    gaps = []
    if python > NEWEST_PYTHON:
        gaps.append(f"Python {platform.python_version()}. {remedy}")
    if platform.system() == "Darwin" and numbers(platform.mac_ver()[0]) < OLDEST_MACOS:
        gaps.append("macOS before 15. Take cvxopt from conda-forge, or use a Linux container.")
    if platform.system() == "Linux" and numbers(platform.libc_ver()[1]) < OLDEST_GLIBC:
        gaps.append("Linux without glibc 2.28 or later. Use a container, such as python:3.13.")
    for gap in gaps:
        print(f"Some locked packages have no wheel for {gap}", file=sys.stderr)
    if gaps:
        print("Here pip has to compile them, which may fail. See docs/install.md.", file=sys.stderr)


if __name__ == "__main__":
    main()
