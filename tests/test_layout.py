"""Imports point down the table of packages in `docs/architecture.md`."""

import ast
import re
from graphlib import CycleError, TopologicalSorter

import pytest
from support import ROOT

MODULES = sorted((ROOT / "devnet").glob("*/**/*.py"))


def packages_in_order():
    architecture = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    return re.findall(r"^\| `(\w+)/` \|", architecture.split("## Packages")[1].split("\n## ")[0], re.MULTILINE)


def name_of(file):
    return ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def imports_of(file):
    """Late ones too."""
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{file} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
            yield node.module


def test_every_package_is_in_the_table_and_no_module_is_loose():
    assert sorted(packages_in_order()) == sorted(file.parent.name for file in ROOT.glob("devnet/*/__init__.py"))
    assert {file.name for file in ROOT.glob("devnet/*.py")} == {"__init__.py", "__main__.py"}


def test_no_module_is_imported_by_a_string():
    assert [name_of(file) for file in MODULES if re.search(rb"import_module|__import__|runpy", file.read_bytes())] == []


def test_imports_point_down_the_table():
    order = packages_in_order()
    upward = []
    for file in MODULES:
        above = order[: order.index(name_of(file).split(".")[1])]
        prefixes = tuple(f"devnet.{package}." for package in above)
        upward += [f"{name_of(file)} imports {name}" for name in imports_of(file) if name.startswith(prefixes)]
    assert upward == []


def test_no_modules_import_each_other_in_a_circle():
    imports = {name_of(file): set(imports_of(file)) for file in MODULES if file.name != "__init__.py"}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        pytest.fail(" imports ".join(error.args[1][::-1]))
