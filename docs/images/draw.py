"""Redraw the manual's pictures: ``python docs/images/draw.py``."""

from pathlib import Path

import ualbp

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parent.parent / "examples"
PLOTS = {"layout": ualbp.plot_layout, "loads": ualbp.plot_loads, "network": ualbp.plot_network}

if __name__ == "__main__":
    plan = ualbp.solve(EXAMPLES / "bicycle.csv", cycle_time=110)
    for name, plot in PLOTS.items():
        plot(plan).figure.savefig(HERE / f"{name}.png", dpi=150)
    truck = ualbp.solve(EXAMPLES / "truck.csv", cycle_time=18, layout="two-sided")
    ualbp.plot_loads(truck).figure.savefig(HERE / "two-sided.png", dpi=150)
