"""Redraw the manual's pictures: ``python docs/images/draw.py``."""

from pathlib import Path

import ualbp

HERE = Path(__file__).resolve().parent
PLOTS = {"layout": ualbp.plot_layout, "loads": ualbp.plot_loads, "network": ualbp.plot_network}

if __name__ == "__main__":
    plan = ualbp.solve(HERE.parent.parent / "examples" / "bicycle.csv", cycle_time=110)
    for name, plot in PLOTS.items():
        plot(plan).figure.savefig(HERE / f"{name}.png", dpi=150)
