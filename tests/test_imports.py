import ast
import re
import subprocess
import sys

from tests.lines import ROOT

PACKAGE = ROOT / "ualbp"
PAGE = (ROOT / "docs" / "contributing.rst").read_text("utf-8")
LAYERS = re.findall(r"^   (\w+)  ", PAGE.split("code-block:: text")[1].split("``tests/``")[0], re.M)


def imported_layers(node):
    if isinstance(node, ast.FunctionDef) and node.name in ("__str__", "_repr_html_"):
        return
    names = []
    if isinstance(node, ast.ImportFrom):
        assert not node.level, "imports are absolute"
        names = [f"{node.module}.{alias.name}" for alias in node.names]
    elif isinstance(node, ast.Import):
        names = [alias.name for alias in node.names]
    yield from (name.split(".")[1] for name in names if name.startswith("ualbp."))
    for child in ast.iter_child_nodes(node):
        yield from imported_layers(child)


def imports_by_layer():
    found = {}
    for path in PACKAGE.rglob("*.py"):
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        if not layer.startswith("__"):
            found.setdefault(layer, set()).update(imported_layers(ast.parse(path.read_bytes())))
    return found


def test_imports_point_up_the_documented_list():
    found = imports_by_layer()
    assert sorted(found) == sorted(LAYERS)
    for position, layer in enumerate(LAYERS):
        assert found[layer] <= set(LAYERS[: position + 1]), layer


def test_the_validator_uses_only_the_model():
    assert imports_by_layer()["validation"] == {"errors", "quantities", "problem", "plan"}


def test_importing_and_solving_load_no_heavy_library_and_print_nothing():
    code = (
        "import sys, ualbp; ualbp.solve(ualbp.generate(20), 200);"
        "heavy = {'rich', 'openpyxl', 'matplotlib', 'hypothesis', 'pandas', 'dask', 'numpy'};"
        "print(heavy & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("set()\n", "")
