"""Imports point down the table of packages in `docs/architecture.md`."""

import ast
import re
from graphlib import CycleError, TopologicalSorter

import pytest
from support import ROOT


def packages_in_order():
    rows = re.findall(r"^\| (`\w+/`.*?) \|", (ROOT / "docs/architecture.md").read_text(encoding="utf-8"), re.MULTILINE)
    return [name for row in rows for name in re.findall(r"`(\w+)/`", row) if (ROOT / "devnet" / name).is_dir()]


def packages_imported_by(file):
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), f"{file} has a relative import"
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names = [f"{prefix}{alias.name}".split(".") for alias in node.names]
            yield from (name[1] for name in names if name[0] == "devnet" and name[1:] not in ([], ["__version__"]))


def test_every_package_is_in_the_table_and_no_module_is_loose():
    assert sorted(packages_in_order()) == sorted(each.parent.name for each in ROOT.glob("devnet/*/__init__.py"))
    assert {each.name for each in ROOT.glob("devnet/*.py")} == {"__init__.py", "__main__.py"}


def test_imports_point_down_the_table():
    order = packages_in_order()
    upward = [
        f"{file.relative_to(ROOT)} imports {imported}"
        for place, package in enumerate(order)
        for file in (ROOT / "devnet" / package).rglob("*.py")
        for imported in packages_imported_by(file)
        if imported not in order[place:]
    ]
    assert upward == []


def test_no_modules_import_each_other_in_a_circle():
    imports = {}
    for file in (ROOT / "devnet").glob("*/**/[!_]*.py"):
        nodes = [node for node in ast.walk(ast.parse(file.read_bytes())) if isinstance(node, ast.ImportFrom)]
        names = {
            name for node in nodes for name in (node.module, *(f"{node.module}.{each.name}" for each in node.names))
        }
        imports[".".join(file.relative_to(ROOT).with_suffix("").parts)] = names
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        pytest.fail(" imports ".join(error.args[1][::-1]))
