"""Fails if two files of src import each other, or if a module imports from one that comes after it."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# The modules, in the order in which they may import each other.
ORDER = re.findall(r"^\| `(\w+)` \|", Path("docs/architecture.md").read_text().split("## Modules")[1], re.MULTILINE)

Name = tuple[str, ...]


def expand(tree: str) -> Iterator[str]:
    """The paths of a use declaration, whose braces may nest."""
    prefix, brace, rest = tree.strip().partition("{")
    if not brace:
        yield from filter(None, [prefix.split(" as ")[0]])
        return
    depth, item = 0, ""
    for letter in rest[: rest.rindex("}")] + ",":
        if letter == "," and depth == 0:
            yield from (prefix + path for path in expand(item))
            item = ""
        else:
            item += letter
            depth += (letter == "{") - (letter == "}")


def uses(module: Name, sources: dict[Name, str]) -> Iterator[tuple[bool, Name]]:
    """What a file imports from the crate outside its tests, and whether it re-exports that."""
    text = sources[module].split("#[cfg(test)]")[0]
    for public, tree in re.findall(r"^\s*(pub\S* )?use ([^;]*);", text, re.MULTILINE):
        for path in expand(" ".join(tree.split())):
            steps = tuple(step for step in path.split("::") if step != "self")
            ups = steps.count("super")
            if steps[0] == "crate":
                yield bool(public), steps[1:]
            elif ups or (*module, steps[0]) in sources:
                yield bool(public), module[: len(module) - ups] + steps[ups:]


def home(name: Name, sources: dict[Name, str]) -> Name:
    """The file that defines a name."""
    module = next(name[:length] for length in range(len(name), -1, -1) if name[:length] in sources)
    for is_public, exported in uses(module, sources):
        if is_public and exported != name and name[len(module) :][:1] == exported[-1:]:
            return home(exported, sources)
    return module


def faults(root: Path) -> Iterator[str]:
    paths = {path.relative_to(root).with_suffix("").parts: path for path in root.rglob("*.rs")}
    sources = {name[:-1] if name[-1] in ("mod", "lib") else name: path.read_text() for name, path in paths.items()}
    imports = {
        module: {home(name, sources) for is_public, name in uses(module, sources) if not is_public}
        for module in sources
    }
    for module in filter(None, sources):
        for other in imports[module]:
            if module < other and module in imports[other]:
                yield f"{'::'.join(module)} and {'::'.join(other)} import each other"
        for room in set(re.findall(r"crate::(\w+)", sources[module])):
            if ORDER.index(room) > ORDER.index(module[0]):
                yield f"{'::'.join(module)} imports from {room}, which comes later"


if __name__ == "__main__":
    sys.exit("\n".join(sorted(faults(Path(sys.argv[1])))) or None)
