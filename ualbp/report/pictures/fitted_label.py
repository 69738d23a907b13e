"""A label that says as much as its cell of a chart has room for."""

from matplotlib.backend_bases import RendererBase
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from ualbp.report.pictures.lettering import literal, width_of, wrap
from ualbp.report.pictures.style import LINE_SPACING, SMALL_SIZE, TEXT_SIZE

_SMALLEST = 6.0
# A stub shorter than this tells the reader nothing.
_LEAST_CHARACTERS = 7


class FittedLabel(Text):
    """A name with its detail, the name alone, or nothing. A `figure` is bold and never shortened.

    The choice is made at each drawing, since a caller may resize or zoom the axes at any time.
    """

    def __init__(
        self, cell: Bbox, name: str, detail: str, colour: str, figure: bool = False
    ) -> None:
        middle = (cell.x0 + cell.x1) / 2, (cell.y0 + cell.y1) / 2
        super().__init__(*middle, **literal(name, SMALL_SIZE), color=colour, clip_on=True)
        self.set(horizontalalignment="center", verticalalignment="center", in_layout=False)
        self._cell, self._name, self._detail, self._is_figure = cell, name, detail, figure
        self._room = (0, 0)

    def draw(self, renderer: RendererBase) -> None:
        shown = self._cell.transformed(self.get_transform())
        point = renderer.points_to_pixels(1)
        room = int(abs(shown.width) / point) - 3, int(abs(shown.height) / point)  # type: ignore[arg-type, operator]
        if room != self._room:
            self._room = room
            self.set(**literal(*self._fitted(*room), bold=self._is_figure))
        super().draw(renderer)

    def _fitted(self, width: float, height: float) -> tuple[str, float]:
        full = f"{self._name}: {self._detail}" if self._detail else self._name
        for size in (TEXT_SIZE if self._is_figure else SMALL_SIZE, _SMALLEST):
            most = int(height / (size * LINE_SPACING))
            if not most:
                continue
            name_fits = width_of(self._name, size, self._is_figure) <= width
            if not self._is_figure and width > 0.6 * size * _LEAST_CHARACTERS:
                lines = wrap(full, width, size, most)
                stub = len("".join(lines)) < len(self._name) + _LEAST_CHARACTERS
                if not (name_fits and stub and lines[-1:] and lines[-1].endswith("…")):
                    return "\n".join(lines), size
            if name_fits:
                return self._name, size
        return "", _SMALLEST
