"""A spline in the protocol's canonical form, and the layouts that libraries use instead."""

import math
import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import chain, product
from typing import Any

Rows = list[list[float]]


def flatten(nested: Any) -> list[float]:
    items = [nested]
    while items and isinstance(items[0], list | tuple):
        items = list(chain.from_iterable(items))
    return items


def transposed(items: list[Any], shape: list[int]) -> list[Any]:
    """The items of a row-major array of that shape, with its axes in the opposite order."""
    strides = [math.prod(shape[v + 1 :]) for v in range(len(shape))]
    offsets = [range(0, size * stride, stride) for size, stride in zip(shape, strides, strict=True)]
    return [items[sum(place)] for place in product(*reversed(offsets))]


@dataclass(frozen=True)
class Spline:
    """Flat and row-major, the component fastest, the weights not multiplied in."""

    degree: list[int]
    knots: Rows
    components: int
    coefficients: list[float]
    weights: list[float] = field(default_factory=list)
    periodic: list[bool] = field(default_factory=list)  # empty if no variable is

    @property
    def variables(self) -> int:
        return len(self.degree)

    @property
    def shape(self) -> list[int]:
        """The number of B-splines along each axis."""
        return [len(knots) - self.outer_knots(v) - 1 for v, knots in enumerate(self.knots)]

    def is_periodic(self, axis: int = 0) -> bool:
        return bool(self.periodic) and self.periodic[axis]

    def outer_knots(self, axis: int) -> int:
        """How many knots come before the domain's lower end, and after its upper end."""
        return 0 if self.is_periodic(axis) else self.degree[axis]

    def domain(self, axis: int = 0) -> tuple[float, float]:
        outer = self.outer_knots(axis)
        return self.knots[axis][outer], self.knots[axis][-outer - 1]

    def multiplicities(self, axis: int = 0) -> dict[float, int]:
        """Of the knots inside the domain."""
        lower, upper = self.domain(axis)
        return Counter(knot for knot in self.knots[axis] if lower < knot < upper)

    def points(self) -> Rows:
        size = self.components
        return [self.coefficients[i : i + size] for i in range(0, len(self.coefficients), size)]

    def homogeneous_points(self) -> Rows:
        """With weights they are (w x, w y, ..., w)."""
        if not self.weights:
            return self.points()
        return [[w * c for c in point] + [w] for point, w in zip(self.points(), self.weights, strict=True)]

    def tensor(self) -> list[Any]:
        """The coefficients, nested by axis, and then by component if there are several."""
        nested: list[Any] = self.points() if self.components > 1 else self.coefficients
        for size in reversed(self.shape[1:]):
            nested = [nested[i : i + size] for i in range(0, len(nested), size)]
        return nested

    def with_knots(self, axis: int, knots: list[float]) -> "Spline":
        return replace(self, knots=[*self.knots[:axis], knots, *self.knots[axis + 1 :]])

    def to_json(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if value != []}

    def with_periodic(self, axis: int, periodic: bool) -> "Spline":
        flags = [periodic if v == axis else self.is_periodic(v) for v in range(self.variables)]
        return replace(self, periodic=flags if any(flags) else [])

    def with_slices(self, axis: int, chosen: Iterable[int]) -> "Spline":
        """The control points that have those indices along the axis, modulo their number. The knots stay."""
        shape = self.shape
        size, inner = shape[axis], math.prod(shape[axis + 1 :])
        starts = product(range(0, math.prod(shape), size * inner), [i % size * inner for i in chosen])
        places = [outer + start + i for outer, start in starts for i in range(inner)]
        points = self.points()
        return replace(
            self,
            coefficients=[c for i in places for c in points[i]],
            weights=[self.weights[i] for i in places] if self.weights else [],
        )

    def seam_multiplicity(self, axis: int = 0) -> int:
        knots = self.knots[axis]
        return knots.count(knots[0]) + knots.count(knots[-1]) - 1

    def with_seam_last(self, axis: int) -> "Spline":
        """The same spline, with the further copies of a periodic axis's first knot moved to the period's end."""
        if not self.is_periodic(axis):
            return self
        knots = self.knots[axis]
        moved = knots.count(knots[0]) - 1
        turned = self.with_slices(axis, range(moved, moved + self.shape[axis]))
        return turned.with_knots(axis, knots[moved:] + knots[-1:] * moved)

    def spelt_out(self, axis: int = 0) -> "Spline":
        """One period of a periodic axis as an ordinary one. The protocol's knots shift by a period exactly."""
        if not self.is_periodic(axis):
            return self
        t, n, m = self.knots[axis], self.degree[axis], self.shape[axis]
        knots = [t[i % m] + i // m * (t[m] - t[0]) for i in range(-n, m + n + 1)]
        return self.with_slices(axis, range(m + n)).with_knots(axis, knots).with_periodic(axis, False)

    def folded(self, axis: int, count: int) -> "Spline":
        """The periodic spline of `count` control points that this one spells out.

        If the knots or the control points do not repeat, it stays ordinary, and so the fault is seen. The first
        and the last knot do not count, since nothing in the domain depends on them.
        """
        t, n, size = self.knots[axis], self.degree[axis], self.shape[axis]
        lower, upper = self.domain(axis)
        slack = 16 * sys.float_info.epsilon * max(map(abs, t))
        if not 0 < count <= size or any(
            abs(b - a - (upper - lower)) > slack for a, b in zip(t[1:], t[count + 1 : -1], strict=False)
        ):
            return self
        first, last = (self.with_slices(axis, range(start, start + size - count)) for start in (0, count))
        pairs = zip(first.coefficients + first.weights, last.coefficients + last.weights, strict=True)
        if any(a < b or a > b for a, b in pairs):  # a NaN is left for the judge
            return self
        return (
            self.with_slices(axis, range(count))
            .with_knots(axis, t[n : n + count + 1])
            .with_periodic(axis, True)
        )


def from_homogeneous(like: Spline, degree: list[int], knots: Rows, points: Any) -> Spline:
    """The inverse of homogeneous_points(), for a result with the components and the weights of `like`."""
    numbers, size = flatten(points), like.components + 1
    if not like.weights:
        return Spline(degree, knots, like.components, numbers)
    rows = [numbers[i : i + size] for i in range(0, len(numbers), size)]
    coefficients = [c / row[-1] if row[-1] else math.nan for row in rows for c in row[:-1]]
    return Spline(degree, knots, like.components, coefficients, [row[-1] for row in rows])


def reparametrised(result: Spline, axis: int, knots: list[float]) -> Spline:
    """Maps a result's parameter to that of `knots`, for a library whose convention is another interval.

    No such map is exact in doubles. So knots that land on `knots` to within its roundings become them.
    """
    got = result.knots[axis]
    (start, end), (lower, upper) = result.domain(axis), result.with_knots(axis, knots).domain(axis)
    if not start < end:
        return result
    scale = (upper - lower) / (end - start)
    mapped = [lower + (knot - start) * scale for knot in got]
    slack = (8 + len(got)) * sys.float_info.epsilon * (max(map(abs, knots)) + scale * max(map(abs, got)))
    close = len(got) == len(knots) and all(abs(a - b) <= slack for a, b in zip(mapped, knots, strict=True))
    return result.with_knots(axis, knots if close else mapped)


def reversal(original: Spline, axis: int, result: Spline) -> Spline:
    """The protocol's s(-x), from a library's reversed spline."""
    if result.is_periodic(axis) != original.is_periodic(axis):
        return result
    wanted = original.with_knots(axis, [-knot for knot in reversed(original.knots[axis])])
    return reparametrised(result.with_seam_last(axis), axis, wanted.with_seam_last(axis).knots[axis])


def halves(original: Spline, axis: int, cut: float, results: list[Spline]) -> list[Spline]:
    """The protocol's halves, from those of a library that gives each the interval [0, 1]."""
    knots, end = original.knots[axis], [cut] * (original.degree[axis] + 1)
    wanted = [knot for knot in knots if knot < cut] + end, end + [knot for knot in knots if knot > cut]
    if len(results) != len(wanted):
        return results
    return [reparametrised(half, axis, t) for half, t in zip(results, wanted, strict=True)]


def joined(original: Spline, axes: list[int], patches: list[Spline]) -> Spline:
    """One spline from the Bezier pieces along `axes`, listed with the first variable slowest.

    Pieces that do not fit give a spline that does not either. An exception here would pass for the library's refusal.
    """
    knots, counts = list((patches or [original])[0].knots), [1] * original.variables
    for v in axes:
        lower, upper = original.domain(v)
        breaks = [lower, *original.multiplicities(v), upper]
        knots[v], counts[v] = (
            [knot for knot in breaks for _ in range(original.degree[v] + 1)],
            len(breaks) - 1,
        )
    if len(patches) != math.prod(counts) or len({len(patch.coefficients) for patch in patches}) > 1:
        numbers = [c for patch in patches for c in patch.coefficients]
        return Spline(original.degree, knots, original.components, numbers)
    shape, points = patches[0].shape, [patch.points() for patch in patches]
    coefficients, weights = [], []
    for place in product(
        *(product(range(count), range(size)) for count, size in zip(counts, shape, strict=True))
    ):
        patch = point = 0
        for (piece, i), count, size in zip(place, counts, shape, strict=True):
            patch, point = patch * count + piece, point * size + i
        coefficients += points[patch][point]
        weights += patches[patch].weights[point : point + 1]
    return Spline(patches[0].degree, knots, original.components, coefficients, weights)
