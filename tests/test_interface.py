"""Everything public is a promise. ``python -m tests.test_interface`` prints the current list."""

import inspect

import attrs

import ualbp
import ualbp.rules
import ualbp.testing
from tests.lines import ROOT
from ualbp.cli import _parser

# Callers make these themselves. The other classes only come back as results.
CONSTRUCTED = (ualbp.Problem, ualbp.Plan, ualbp.Station, ualbp.Move)


def signature(function):
    full = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in full.parameters.values()]
    return str(full.replace(parameters=bare, return_annotation=full.empty))


def python_names():
    for module in (ualbp, ualbp.rules, ualbp.testing):
        for name in sorted(module.__all__):
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            if not inspect.isclass(value):
                yield path + signature(value)
            elif issubclass(value, BaseException):
                yield f"{path} < {', '.join(base.__name__ for base in value.__bases__)}"
            else:
                yield path + (signature(value) if value in CONSTRUCTED else "")
                fields = [each.name for each in attrs.fields(value)] if attrs.has(value) else []
                for member in sorted({*fields, *vars(value)}):
                    found = getattr(value, member, None)
                    if not member.startswith("_"):
                        yield f"{path}.{member}{signature(found) if callable(found) else ''}"


def flags():
    (commands,) = (action.choices for action in _parser()._actions if action.choices)
    for name, command in commands.items():
        for action in command._actions:
            yield f"ualbp {name} {' '.join(action.option_strings) or action.metavar}"


def interface():
    return [*python_names(), *flags()]


def test_the_public_interface_is_the_pinned_one():
    assert interface() == (ROOT / "tests" / "interface.txt").read_text("utf-8").splitlines()


def test_nothing_is_exported_by_accident():
    public = {
        n for n, v in vars(ualbp).items() if not n.startswith("_") and not inspect.ismodule(v)
    }
    assert public == set(ualbp.__all__)


def test_the_manual_lists_every_public_name():
    page = (ROOT / "docs" / "api.rst").read_text("utf-8").replace("()", "")
    assert [name for name in ualbp.__all__ if f":: {name}\n" not in page] == []


if __name__ == "__main__":
    print(*interface(), sep="\n")
