"""A run's learning curves."""

import io
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _png_of(figure: "Figure") -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=110, metadata={"Software": None})
    return stream.getvalue()


def learning_curves(histories: dict[str, list[dict[str, float]]]) -> bytes:
    # The install for reading alone has no matplotlib, and scores models all the same.
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    figure = Figure(figsize=(9, 3.4), layout="constrained")
    if not histories:
        figure.text(0.5, 0.5, "This model is fitted in one step, so it has no learning curve.", ha="center")
        return _png_of(figure)
    for axes, measure in zip(figure.subplots(1, 2), ("loss", "accuracy"), strict=True):
        for number, (phase, history) in enumerate(histories.items()):
            for key, part, dashes in ((measure, "training", ":"), (f"validation_{measure}", "validation", "-")):
                if key in history[0]:
                    values = [epoch[key] for epoch in history]
                    label = f"{phase}, {part}" if len(histories) > 1 else part
                    marker = "o" if len(values) < 30 else ""
                    axes.plot(range(1, len(values) + 1), values, marker + dashes, color=f"C{number}", label=label, ms=3)
        axes.set(xlabel="epoch", title=measure)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.grid(alpha=0.25)
    axes.legend(frameon=False, fontsize=8)
    return _png_of(figure)
