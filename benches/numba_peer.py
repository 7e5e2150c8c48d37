"""The usual way to draw a de Jong attractor in Python, timed for `cargo bench --bench formulas`.

numba compiles a loop that stores one orbit, and datashader counts its points on a grid.
Usage: numba_peer.py ITERATIONS SIDE A B C D. It prints the iterations a second of a warm run.
"""

import math
import sys
import time

import datashader
import numba
import numpy as np
import pandas as pd
from numpy.typing import NDArray


@numba.njit
def orbit(count: int, a: float, b: float, c: float, d: float) -> NDArray[np.float64]:
    """The x and y of `count` points, as two rows."""
    points = np.empty((2, count))
    x = y = 0.1
    for index in range(count):
        x, y = math.sin(a * y) - math.cos(b * x), math.sin(c * x) - math.cos(d * y)
        points[0, index] = x
        points[1, index] = y
    return points


def seconds_to_count(count: int, side: int, parameters: list[float]) -> float:
    """The time from the parameters to the grid of counts. No picture is shaded or written."""
    started = time.perf_counter()
    xs, ys = orbit(count, *parameters)
    frame = pd.DataFrame({"x": xs, "y": ys}, copy=False)
    canvas = datashader.Canvas(side, side, x_range=(-2.1, 2.1), y_range=(-2.1, 2.1))
    counts = canvas.points(frame, "x", "y")
    seconds = time.perf_counter() - started
    assert int(counts.sum()) == count
    return seconds


def main() -> None:
    count, side = int(float(sys.argv[1])), int(sys.argv[2])
    parameters = [float(argument) for argument in sys.argv[3:]]
    # The first run compiles both loops.
    seconds_to_count(1000, side, parameters)
    print(count / seconds_to_count(count, side, parameters))


if __name__ == "__main__":
    main()
