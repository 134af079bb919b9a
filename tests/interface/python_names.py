"""Prints the public names of the Python package: each with its positional arguments, and a line for each keyword."""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path


def word(argument: ast.arg, default: ast.expr | None) -> str:
    return argument.arg + (f"={ast.unparse(default).replace(' ', '')}" if default else "")


def describe(name: str, node: ast.FunctionDef | ast.ClassDef) -> Iterator[str]:
    if isinstance(node, ast.FunctionDef):
        arguments = node.args
        defaults = [None] * (len(arguments.args) - len(arguments.defaults)) + [*arguments.defaults]
        kinds = [f"@{ast.unparse(each)}" for each in node.decorator_list]
        yield " ".join([name, *kinds, *map(word, arguments.args, defaults)])
        yield from (f"{name}({each})" for each in map(word, arguments.kwonlyargs, arguments.kw_defaults))
        yield from [f"{name}(**)"] * bool(arguments.kwarg)
        return
    bases = [ast.unparse(base) for base in node.bases]
    fields = [each for each in node.body if isinstance(each, ast.AnnAssign) and ast.unparse(each.target)[0] != "_"]
    yield " ".join([name, *(ast.unparse(field.target) for field in fields if "NamedTuple" in bases)])
    yield from (f"{name} is {base}" for base in bases if base.endswith(("Error", "Warning")))
    for field in fields:
        words = [each.value for each in ast.walk(field.annotation) if isinstance(each, ast.Constant) and each.value]
        yield from (f"{name}.{ast.unparse(field.target)}{each}" for each in ["", *(f"={word}" for word in words)])
    # Of the classes that own a handle, users make only these directly.
    special = ("__len__", "__init__") if name in ("Options", "RegionBuilder") else ("__len__",)
    for member in node.body:
        if isinstance(member, ast.FunctionDef) and (member.name[0] != "_" or member.name in special):
            yield from describe(f"{name}.{member.name}", member)


package = Path(sys.argv[1])
trees = {path.relative_to(package).as_posix(): ast.parse(path.read_text()) for path in package.rglob("*.py")}
[exported] = [each.value for each in trees["__init__.py"].body if ast.unparse(each).startswith("__all__")]
public = {*ast.literal_eval(exported), "Keywords"}
for node in (each for tree in trees.values() for each in tree.body):
    if isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name in public:
        print(*describe(node.name, node), sep="\n")
for node in ast.walk(trees["__main__.py"]):
    if isinstance(node, ast.Call) and ast.unparse(node.func) == "add":
        print(*(f"python -m sbc {ast.literal_eval(flag)}" for flag in node.args), sep="\n")
