from typing import Any

import numpy as np

from splinecert import errors, plot_errors


def de_boor(t: Any, c: Any, k: int, x: Any) -> Any:
    i = np.clip(np.searchsorted(t, x, "right") - 1, k, len(c) - 1)
    d = [c[i - k + j] for j in range(k + 1)]
    for q in range(k, 0, -1):
        w = [(x - t[i + j + 1 - q]) / (t[i + j + 1] - t[i + j + 1 - q]) for j in range(q)]
        d = [(1 - w[j]) * d[j] + w[j] * d[j + 1] for j in range(q)]
    return d[0]


cube = ([-3] * 4 + [-1, 2] + [5] * 4, [-27, -9, 6, -10, 50, 125], 3)  # t, c and k of x**3
found = [errors(de_boor, cube, np.cumprod([0.83] * 130), precision=p) for p in ("float32", "float64", 100)]
plot_errors(*found).save("three-precisions.svg")
