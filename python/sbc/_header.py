"""The constants and signatures of the C interface, read from its header so that they cannot drift from it."""

import re
from pathlib import Path

_TEXT = re.sub(r"/\*.*?\*/", "", Path(__file__).with_name("sbc.h").read_text(encoding="utf-8"), flags=re.DOTALL)

# By name, without the prefix SBC_.
CONSTANTS = {name: int(value) for name, value in re.findall(r"#define SBC_(\w+) (\d+)", _TEXT)}


def signature(name: str) -> tuple[str, list[str]]:
    """The declarations of the result and the parameters of a function, or of a type of callback."""
    found = re.search(rf"^(?:typedef )?(.+?)(?:\(\*)?\b{name}\)?\(([^)]*)\);", _TEXT, flags=re.MULTILINE)
    if not found:
        raise AttributeError(f"sbc.h does not declare {name}")
    return found[1].strip(), [each.strip() for each in found[2].split(",") if each != "void"]


def flags(**chosen: bool) -> int:
    """The flags whose keywords are true."""
    return sum(CONSTANTS[name.upper()] for name, on in chosen.items() if on)


def base_flag(one_based: bool) -> int:
    return flags(one_based=one_based, zero_based=not one_based)
