"""Faults and stated limits of the Python libraries in docs/libraries.md, shown without splinecert or an adapter.

A finding belongs to the version that the page names, so these skip on any other.
"""

import math
import subprocess
import sys
from importlib import import_module, metadata

import numpy as np
import pytest

# The right end of the domain [0, 1] is a double knot with another knot beyond it. The spline is x.
REPEATED_END = (1, [0.0, 0.0, 1.0, 1.0, 2.0], [0.0, 1.0, 0.0])
# Two lines of slope 1, with a jump between them.
JUMP = (1, [0.0, 0.0, 1.0, 1.0, 2.0, 2.0], [0.0, 1.0, 2.0, 3.0])
LINE = (1, [0.0, 0.0, 1.0, 1.0], [0.0, 1.0])
BEZIER = [0.0, 0.0, 0.0, 1.0, 1.0, 1.0]


def load(module, version):
    package = module.split(".")[0]
    pytest.importorskip(package)
    if metadata.version(package) != version:
        pytest.skip(f"the finding is about {package} {version}")
    return import_module(module)


class TestScipy:
    @pytest.fixture(autouse=True)
    def library(self):
        self.scipy = load("scipy.interpolate", "1.17.1")

    def test_zero_at_a_repeated_unclamped_right_end(self):
        k, t, c = REPEATED_END
        assert self.scipy.BSpline(t, c, k)(1 - 2**-53) == 1 - 2**-53
        assert self.scipy.BSpline(t, c, k)(1.0) == 0
        assert self.scipy.BSpline(t, c, k)(1.0, nu=1) == 0
        assert self.scipy.NdBSpline((t,), c, k)([1.0]) == 0
        assert self.scipy.splev(1.0, (t, c, k)) == 0

    def test_its_own_insertion_leads_there(self):
        spline = self.scipy.BSpline([0.0, 0.0, 1.0, 2.0], [0.0, 1.0], 1)
        assert (spline(1.0), spline.insert_knot(1.0)(1.0)) == (1, 0)

    def test_a_simple_root_on_a_knot_is_given_twice(self):
        t = [0.0] * 4 + [1.0] + [2.0] * 4
        pieces = self.scipy.PPoly.from_spline(self.scipy.BSpline(t, [-3.0, -2, 1, 0, 1], 3))
        assert pieces.roots(extrapolate=False).tolist() == pytest.approx([1, 1], abs=1e-15)
        roots = self.scipy.sproot((t, [-3.0, -1, 2, -3, 1, 0, 0, 0, 0], 3))
        assert roots[1:3].tolist() == pytest.approx([1, 1], abs=1e-15)

    def test_the_power_form_of_degree_8_crashes(self):
        code = "from scipy.interpolate import *; PPoly.from_spline(BSpline([0] * 9 + [1] * 9, [1, -1] * 4 + [1], 8))"
        assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=False).returncode < 0

    def test_a_point_inside_the_period_is_rounded_across_a_jump(self):
        saw = self.scipy.BSpline([-1.0, -1, 1, 1], [0.0, 1], 1)
        assert (saw(1 - 2**-53), saw(1 - 2**-53, extrapolate="periodic")) == (pytest.approx(1), 0)

    def test_insert_forgets_per_for_several_components(self):
        t, c = np.arange(-2.0, 7), np.array([1.0, 2, 4, 8, 1, 2, 0, 0, 0])
        alone = self.scipy.insert(0.5, (t, c, 2), per=1)
        together = self.scipy.insert(0.5, (t, [c, c], 2), per=1)
        assert (alone[0][-2:].tolist(), alone[1][:7].tolist()) == ([4.5, 5], [1, 1.75, 2.5, 4, 8, 1, 1.75])
        assert (together[0][-2:].tolist(), together[1][0][:7].tolist()) == (
            [5, 6],
            [1, 1.75, 2.5, 4, 8, 1, 2],
        )

    def test_no_derivative_spline_across_a_jump(self):
        k, t, c = JUMP
        spline = self.scipy.BSpline(t, c + [0.0, 0.0], k)
        for differentiate in (spline.derivative, lambda: self.scipy.splder(spline.tck)):
            with pytest.raises(ValueError, match="not differentiable"):
                differentiate()


class TestGeomdl:
    @pytest.fixture(autouse=True)
    def library(self):
        self.shapes = load("geomdl.BSpline", "5.4.0")
        self.operations = import_module("geomdl.operations")

    def curve(self, degree, knots, coefficients):
        curve = self.shapes.Curve(normalize_kv=False)
        curve.degree, curve.ctrlpts, curve.knotvector = degree, [[c, 0.0] for c in coefficients], knots
        return curve

    def test_division_by_zero_at_a_repeated_unclamped_right_end(self):
        with pytest.raises(ZeroDivisionError):
            self.curve(*REPEATED_END).evaluate_single(1.0)

    @pytest.mark.parametrize("knot", [1.0, 1 - 2**-53])
    def test_insertion_at_an_unclamped_right_end_changes_the_curve(self, knot):
        curve = self.curve(2, [0.0, 0.0, 0.0, 1.0, 2.0, 2.0], [0.0, 0.0, 1.0])
        assert curve.evaluate_single(0.5)[0] == 0.125
        assert self.operations.insert_knot(curve, [knot], [1]).evaluate_single(0.5)[0] == 0

    def test_insertion_is_refused_near_a_knot(self):
        with pytest.raises(Exception, match="cannot be inserted"):
            self.operations.insert_knot(self.curve(*LINE), [5e-8], [1])

    def test_insertion_is_refused_beyond_the_degree(self):
        with pytest.raises(Exception, match="cannot be inserted"):
            self.operations.insert_knot(self.curve(*LINE), [0.5], [2])

    def test_the_derivative_curve_has_normalised_knots(self):
        curve = self.curve(2, [1.0, 1.0, 1.0, 3.0, 3.0, 3.0], [0.0, 0.0, 1.0])
        assert self.operations.derivative_curve(curve).knotvector == [0, 0, 1, 1]

    def test_the_derivative_curve_divides_by_zero_at_a_jump(self):
        with pytest.raises(ZeroDivisionError):
            self.operations.derivative_curve(self.curve(2, [*BEZIER, 2.0, 2.0, 2.0], [0.0] * 6))

    def test_no_derivative_surface_if_either_degree_is_one(self):
        surface = self.shapes.Surface(normalize_kv=False)
        surface.degree_u, surface.degree_v = 2, 1
        surface.set_ctrlpts([[0.0, 0.0]] * 6, 3, 2)
        surface.knotvector_u, surface.knotvector_v = BEZIER, LINE[1]
        with pytest.raises(ValueError, match="Degree cannot be"):
            self.operations.derivative_surface(surface)


class TestSplipy:
    @pytest.fixture(autouse=True)
    def library(self):
        self.splipy = load("splipy", "1.10.1")

    def curve(self, degree, knots, coefficients):
        return self.splipy.Curve(self.splipy.BSplineBasis(degree + 1, knots), [[c] for c in coefficients])

    def ring(self, degree, coefficients):
        """As smooth as can be, on the knots 0, 1, 2 and so on."""
        knots = range(-degree, len(coefficients) + degree + 1)
        basis = self.splipy.BSplineBasis(degree + 1, knots, periodic=degree - 1)
        return self.splipy.Curve(basis, [[c] for c in coefficients])

    def test_reversing_a_periodic_curve_also_shifts_it(self):
        assert self.ring(2, [1, 2, 4, 8])(0.5) == 2.125
        assert self.ring(2, [1, 2, 4, 8]).reverse()(3.5) == 6.625

    def test_insertion_changes_a_short_period(self):
        assert self.ring(3, [1, 2, 4]).insert_knot(0.5).end(0) == 3.5  # it was 3
        assert self.ring(3, [1, 2, 4, 8]).insert_knot(0.5).end(0) == 4

    def test_a_constant_of_one_periodic_control_point_has_a_wrong_integral_and_slope(self):
        constant = self.ring(2, [1])
        assert constant.bases[0].integrate(0, 1) == [pytest.approx(5 / 6)]
        assert (constant.derivative(0.5), constant.get_derivative_spline(0)(0.5)) == (0, 1)

    def test_the_tolerance_on_knots_is_a_setting(self):
        assert self.curve(*LINE)(5e-11) == 0
        with import_module("splipy.state").state(knot_tolerance=1e-300):
            assert self.curve(*LINE)(5e-11) == 5e-11

    def test_insertion_at_a_repeated_end_fails(self):
        with pytest.raises(IndexError):
            self.curve(2, [0.0, 0.0, 0.0, 1.0, 1.0, 2.0], [1.0, 1.0, 1.0]).insert_knot(1.0)

    @pytest.mark.filterwarnings("ignore::RuntimeWarning")
    def test_the_derivative_spline_has_nan_at_a_jump(self):
        assert math.isnan(self.curve(*JUMP).get_derivative_spline(0)(0.5)[0])

    def test_high_derivatives_with_weights_are_refused(self):
        with pytest.raises(RuntimeError, match="not implemented"):
            self.splipy.Curve(rational=True).derivative(0.5, d=4)

    def test_second_derivatives_with_weights_fail_at_scattered_points(self):
        surface = self.splipy.Surface(rational=True)
        assert surface.derivative([0.5], [0.5], d=(1, 1)).size == 2
        with pytest.raises(IndexError):
            surface.derivative([0.5], [0.5], d=(1, 1), tensor=False)


class TestTinyspline:
    @pytest.fixture(autouse=True)
    def library(self):
        self.tinyspline = load("tinyspline", "0.6.0.post2")

    def curve(self, degree, knots, coefficients):
        curve = self.tinyspline.BSpline(len(coefficients), 1, degree)
        curve.control_points, curve.knots = coefficients, knots
        return curve

    def test_a_point_is_moved_to_a_near_knot(self):
        assert self.curve(*LINE).eval(5e-5).result == [0]

    def test_near_knots_count_as_equal(self):
        with pytest.raises(RuntimeError, match="> order"):
            self.curve(1, [0.0, 0.0, 5e-5, 5e-5], [0.0, 1.0])
        with pytest.raises(RuntimeError, match="> order"):
            self.curve(*LINE).insert_knot(5e-5, 1)
        assert self.curve(1, [0.0, 1.0, 2.0, 2.0], [0.0, 1.0]).insert_knot(1 + 2**-52, 1).knots[2] == 1

    def test_a_derivative_divides_by_the_tolerance_on_a_short_span(self):
        curve = self.curve(1, [0.0, 1.0, 1 + 2**-20, 1 + 2**-20], [0.0, 1.0])
        assert curve.derive().control_points == [pytest.approx(1e4)]  # the slope is 2^20

    def test_no_derivative_across_a_jump(self):
        with pytest.raises(RuntimeError, match="discontinuity"):
            self.curve(*JUMP).derive()

    def test_a_derivative_drops_a_knot_of_full_multiplicity(self):
        assert self.curve(1, JUMP[1], [0.0, 1.0, 1.0, 3.0]).derive().knots == [0, 1, 2]

    def test_at_most_ten_thousand_knots(self):
        with pytest.raises(RuntimeError, match="knots"):
            self.tinyspline.BSpline(10_000, 1, 1)
