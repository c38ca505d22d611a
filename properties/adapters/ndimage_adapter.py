"""SciPy's ndimage.map_coordinates, without its prefilter, so that the array holds the coefficients.

Element i is centred on the coordinate i, and B_i on t_i + (n + 1) / 2. The mode grid-constant pads the array with
zeros, which gives the bare sum of the B-splines. The mode grid-wrap makes every axis periodic.
"""

from dataclasses import replace
from importlib.metadata import version

from protocol import Request, Unsupported, serve
from script import Script, script
from spline_data import flatten, transposed


def evaluate(request: Request) -> Script:
    spline, size = request.spline, request.spline.components
    n = spline.degree[0]
    if spline.periodic and not all(spline.periodic):
        raise Unsupported("one mode serves all axes")
    # A whole shift stays an integer, so that integer points do.
    centre = (n + 1) // 2 if n % 2 else (n + 1) / 2
    shifts = [int(spline.domain(v)[0]) - n + centre for v in range(spline.variables)]
    return script(
        "from scipy.ndimage import map_coordinates",
        "arrays, coordinates = $arrays, $coordinates",
        "[map_coordinates(a, coordinates, order=$order, mode=$mode, prefilter=False).tolist() for a in arrays]",
        arrays=[
            replace(spline, components=1, coefficients=spline.coefficients[i::size]).tensor()
            for i in range(size)
        ],
        coordinates=[[point[v] - shift for point in request.points] for v, shift in enumerate(shifts)],
        order=n,
        mode="grid-wrap" if spline.periodic else "grid-constant",
    ).reading(lambda columns: transposed(flatten(columns), [size, len(request.points)]))


if __name__ == "__main__":
    serve(
        "scipy.ndimage",
        {
            "name": "ndimage",
            "version": f"SciPy {version('scipy')}",
            "max_degree": 5,
            "max_variables": 8,
            "max_derivative": 0,
            "knots": "integer",
            "outside": "sum",
            "periodic": True,
            # One order serves all axes. At order 0 the array's far edge belongs to the padding.
            "excludes": [["mixed-degrees"], ["degree<1", "at-right-end"]],
        },
        [evaluate],
    )
