import attrs
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.patches import Rectangle

from tests.lines import chain
from tests.report.plans import plan_of
from ualbp import plot_loads
from ualbp.report import summary
from ualbp.report.pictures.style import CATEGORY_COLOURS, NO_CATEGORY

PROBLEM = attrs.evolve(
    chain(1, 2, 3, 4, 5, 5),
    categories={"a": "muda", "b": "Value-added", "c": "NNVA", "d": "value-added", "e": "_$x^$"},
)
PLAN = plan_of(PROBLEM, [("abcde", "f")], 20)
TOTALS = [
    "Value-added: 6 (30.0 %)",
    "NNVA: 3 (15.0 %)",
    "muda: 1 (5.0 %)",
    "_$x^$: 5 (25.0 %)",
    "No category: 5 (25.0 %)",
]


def drawn(plan):
    ax = plot_loads(plan, Figure().add_subplot())
    ax.figure.draw_without_rendering()
    legend = next(each for each in ax.artists if isinstance(each, Legend))
    bars = [each for each in ax.patches if isinstance(each, Rectangle)]
    return [text.get_text() for text in legend.get_texts()], bars


def test_totals_colours_and_stripes():
    legend, bars = drawn(PLAN)
    assert legend == summary.listings(PLAN)["Work by category"] == TOTALS
    kinds = ("waste", "value_added", "necessary", "value_added", "own")
    colours = [*(CATEGORY_COLOURS[kind][0] for kind in kinds), NO_CATEGORY]
    assert [to_hex(bar.get_facecolor()) for bar in bars] == colours
    assert [bool(bar.get_hatch()) for bar in bars] == [False] * 5 + [True]


def test_categories_past_the_last_colour_are_added_up():
    problem = chain(*[1] * 10)
    problem = attrs.evolve(problem, categories={task: f"Kind {task}" for task in problem.times})
    legend, _ = drawn(plan_of(problem, [(list(problem.times), "")], 10))
    assert legend[7:] == ["Kind h: 1 (10.0 %)", "Others: 2 (20.0 %)"]
