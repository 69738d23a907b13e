"""Showing a result in full, while its ``repr`` stays short."""

from importlib import import_module
from typing import Any


def report(name: str, result: object) -> str:
    """Call ``"module.function"`` of ualbp.report. That imports the results, so it is found late."""
    module, function = name.split(".")
    return str(getattr(import_module(f"ualbp.report.{module}"), function)(result))


class PrintsInNotebooks:
    """Gives IPython the text that ``print`` would show."""

    __slots__ = ()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))
