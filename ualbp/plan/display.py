"""Showing a result in full in a notebook, while its ``repr`` stays short."""

from typing import Any


class PrintsInNotebooks:
    """Gives IPython the text that ``print`` would show."""

    __slots__ = ()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))
