"""The figure of a risk: the probability against time, and the inputs' importance."""

from typing import Any

import numpy as np

from .._io.figures import new_figure, save_figure
from .._io.files import StrPath
from ._result import Risk


def draw(risk: Risk, path: StrPath | None) -> Any:
    figure = new_figure(9.5 if risk.importance else 6, 4)
    widths = [2, 1][: 1 + bool(risk.importance)]
    curve, *bars = figure.subplots(1, len(widths), width_ratios=widths, squeeze=False)[0]
    seen = risk.probability > 0
    floor = 0.3 * (risk.probability[seen].min() if seen.any() else risk.high.min())
    label = f"{100 * risk.confidence:g} % limits"
    low = np.maximum(risk.low, floor)
    curve.fill_between(risk.times, low, risk.high, alpha=0.25, lw=0, label=label)
    marker = "o" if risk.times.size < 20 else ""
    curve.plot(risk.times[seen], risk.probability[seen], marker=marker, label="estimate")
    if (risk.optimistic < 0.99 * risk.probability).any():
        hope = np.where(risk.optimistic > 0, risk.optimistic, np.nan)
        curve.plot(risk.times, hope, "--", label="if samples outside the model survive")
    wide = risk.times[0] > 0 and risk.times[-1] > 100 * risk.times[0]
    curve.set(yscale="log", xscale="log" if wide else "linear", xlabel=risk.unit)
    curve.set(ylabel="probability of failure", ylim=(floor, min(3 * risk.high.max(), 1.2)))
    curve.grid(alpha=0.3)
    curve.legend(loc="lower right")
    for axes in bars:
        axes.barh(list(risk.importance)[::-1], list(risk.importance.values())[::-1])
        axes.set(xlabel="share in failure")
    if path is not None:
        save_figure(figure, path)
    return figure
