"""Prints the public declarations of C++ headers: a name, its kind, and then a word for each parameter or field."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path


def statements(text: str) -> Iterator[tuple[str, str]]:
    """Each declaration up to its semicolon or body, and that body."""
    start = body = depth = 0
    for at, letter in enumerate(text):
        if letter == "{" and depth == 0:
            body = at
        depth += (letter in "({") - (letter in ")}")
        if depth == 0 and letter in ";}":
            head, inside = (text[start:at], "") if letter == ";" else (text[start:body], text[body + 1 : at])
            yield " ".join(head.split()), inside
            start = at + 1


def word(text: str) -> str:
    return re.sub(r"\s+", "_", re.sub(r"\s*([^\w\s])\s*", r"\1", text.strip()))


def parameter(text: str) -> str:
    """Its name is no part of the interface."""
    declaration, equals, default = text.partition("=")
    return f"({word(re.sub(r'(?<=[ &*])[a-z_0-9]+$', '', declaration.strip()))}{equals}{word(default)})"


def names(text: str, scope: str = "", is_public: bool = True) -> Iterator[str]:
    for head, body in statements(text):
        if access := re.match(r"(public|private): ?", head):
            is_public, head = access[1] == "public", head[access.end() :]
        head = re.sub(r"^template <.*?> (?=[a-zA-Z])", "", head)
        head = re.sub(r"\b(inline|constexpr) ", "", head)
        if not is_public or not head or re.match(r"namespace .*detail$|[^(]*\w::\w+\(", head):
            continue
        if head.startswith("namespace"):
            yield from names(body)
        elif found := re.match(r"enum class (\w+)", head):
            yield from (f"{found[1]}::{word(each)}" for each in body.split(",") if each.strip())
        elif found := re.match(r"(class|struct) (\w+)", head):
            members = list(names(body, f"{found[2]}::", found[1] == "struct"))
            # The order of the fields counts, since they can be bound and initialised by it.
            yield " ".join([found[2], word(head), *(each.split()[0] for each in members if " field:" in each)])
            yield from members
        elif found := re.match(r"(.*?)(operator[^(]+|\w+)\(([^()]*)\)( const)?", head):
            parameters = [parameter(each) for each in re.split(r",(?![^<]*>)", found[3]) if each]
            yield " ".join([scope + word(found[2]), f"function:{word(found[1] + (found[4] or ''))}", *parameters])
        elif found := re.match(r"using (\w+) = (.*)", head):
            yield f"{scope}{found[1]} alias:{word(found[2])}"
        elif found := re.match(r"(.*?)(\w+)( = .*)?$", head):
            yield f"{scope}{found[2]} field:{word(found[1] + (found[3] or ''))}"


for path in sys.argv[1:]:
    for line in names(re.sub(r"(?m)//.*|^#.*", "", Path(path).read_text())):
        print(line)
