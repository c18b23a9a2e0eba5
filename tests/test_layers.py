"""Imports run one way."""

import ast

from support.environment import ROOT

# Each may import from its own line and from those below it.
SUITE = """
__main__ __init__
cli pytest_plugin pytest_items
api
proxy vectors
scenarios
live
reporting captures faults baseline
judge
hearing usage
checks transcript
result stored
catalogue masking files
events version
"""
REFERENCE = """
server client
engines websocket
usp translator audio credentials machine documents
codec schema tap routing
wire data clock languages hosts limits errors __init__
"""
RANKS = {
    (package, name): (package == "speechspec", rank)
    for package, table in (("speechspec", SUITE), ("speechref", REFERENCE))
    for rank, line in enumerate(reversed(table.splitlines()))
    for name in line.split()
}
WITHOUT_IO = ("judge", "hearing", "checks", "codec", "machine", "usp", "translator")


def imports():
    for folder in (ROOT / "conformance", ROOT / "reference_impl"):
        for path in folder.rglob("*.py"):
            source = path.relative_to(folder).with_suffix("").parts[:2]
            for node in ast.walk(ast.parse(path.read_text())):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                    yield from ((source, tuple(f"{prefix}{each.name}".split(".")[:2])) for each in node.names)


def test_no_module_imports_from_a_layer_above_it():
    ours = {(source, target) for source, target in imports() if target[0] in ("speechspec", "speechref")}
    assert len(ours) > 100
    assert {(source, target) for source, target in ours if RANKS[source] < RANKS[target]} == set()


def test_the_judge_and_the_codec_do_no_io():
    used = {target[0] for source, target in imports() if source[1] in WITHOUT_IO}
    assert "re" in used
    assert not used & {"asyncio", "socket", "ssl", "subprocess", "os"}
