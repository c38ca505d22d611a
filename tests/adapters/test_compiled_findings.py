"""Faults and stated limits of the C and C++ libraries in docs/libraries.md, shown without splinecert or an adapter.

A finding belongs to the version that the page names, so these skip on any other.
"""

import math
import shutil
import subprocess
from fractions import Fraction

import pytest

PRELUDE = """
#include <cmath>
#include <cstdio>
#include <vector>
using Numbers = std::vector<double>;
void show(const char* name, double value) { std::printf("%s %.17g\\n", name, value); }
"""

EIGEN = """
#include <unsupported/Eigen/Splines>
int main() {
  const Eigen::Spline<double, 1> line(Eigen::Array<double, 1, 5>(0, 0, 1, 1, 2), Eigen::Array<double, 1, 3>(0, 1, 0));
  show("inside", line(0.5)(0));
  show("end", line(1)(0));
}
"""

OCCT = """
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Standard_ConstructionError.hxx>
#include <gp_Vec.hxx>
template <class T> NCollection_Array1<T> array(const std::vector<T>& v) { return {v[0], 1, int(v.size())}; }
Handle(Geom_BSplineCurve) curve(int degree, Numbers knots, std::vector<int> counts, Numbers c, bool periodic = false) {
  std::vector<gp_Pnt> poles;
  for (double x : c) poles.emplace_back(x, 0, 0);
  return new Geom_BSplineCurve(array(poles), array(knots), array(counts), degree, periodic);
}
int main() {
  const double below = std::nextafter(1.0, 0.0), above = std::nextafter(1.0, 2.0);
  const auto corner = curve(1, {0, 1, 2}, {2, 1, 2}, {0, 0, 1});
  show("slope_below_knot", corner->DN(below, 1).X());
  const auto line = curve(1, {0, 1}, {2, 2}, {0, 1});
  line->InsertKnot(below);
  show("poles_after_insertion", line->NbPoles());
  try {
    curve(1, {0, 1, above}, {2, 1, 1}, {0, 1});
  } catch (const Standard_ConstructionError&) {
    show("close_knots_refused", 1);
  }
  show("bezier_slope", curve(8, {0, 1}, {9, 9}, {1, 0, 1, 0, 0, 0, 0, 0, 0})->DN(0.897, 1).X());
  show("short_period", curve(5, {0, 1, 3, 7}, {1, 1, 1, 1}, {1, 2, 4}, true)->Value(0).X());
  const auto ring = curve(2, {1, 2, 3, 4}, {1, 1, 2, 1}, {1, 1, 1, 1}, true);
  show("ring", ring->Value(1).X());
  ring->IncreaseDegree(3);
  show("elevated_ring", ring->Value(1).X());
  TColgp_Array2OfPnt poles(1, 4, 1, 2);
  poles.Init({1, 0, 0});
  const Geom_BSplineSurface surface(poles, array<double>({0, 1, 2, 3}), array<double>({0, 1}),
                                    array<int>({3, 2, 1, 1}), array<int>({2, 2}), 2, 1);
  show("surface_inside", surface.Value(0.5, 0.5).X());
  show("surface_end", surface.Value(1, 0.5).X());
}
"""

SISL = """
#include <sisl.h>
SISLCurve* curve(int degree, Numbers t, Numbers c) { return newCurve(c.size(), degree + 1, t.data(), c.data(), 1, 1, 1); }
int main() {
  SISLCurve* result = nullptr;
  int status = 0, span = 0;
  double values[2];
  SISLCurve* steep = curve(1, {0, 0, 0x1p-40, 0x1p-40}, {0, 1});
  s1221(steep, 1, 0, &span, values, &status);
  show("evaluated_slope", values[1]);
  s1720(steep, 1, &result, &status);
  show("differentiated_slope", result->ecoef[0]);
  double flat[] = {0, 1}, linear[] = {0, 0, 1, 1}, homogeneous[] = {0, 1.78, 1, 1}, point[] = {0.5, 0.2};
  int other_span = span = 0;
  s1424(newSurf(1, 2, 1, 2, flat, linear, homogeneous, 2, 1, 1), 1, 0, point, &span, &other_span, values, &status);
  show("slope_of_constant", values[1]);
  double light[] = {2e-17, 2e-17};
  s1221(newCurve(1, 1, flat, light, 2, 1, 1), 0, 0.5, &span, values, &status);
  show("one_with_a_tiny_weight", values[0]);
}
"""

BOOST = """
#include <boost/math/special_functions/cardinal_b_spline.hpp>
int main() {
  show("value", boost::math::cardinal_b_spline<1>(1.5));
  show("slope", boost::math::cardinal_b_spline_prime<1>(1.5));
}
"""


def run(folder, package, version, source, *flags):
    if not (shutil.which("/usr/bin/c++") and shutil.which("dpkg-query")):
        pytest.skip("needs c++ and Debian's packages")
    query = ["dpkg-query", "-W", "-f", "${Version}", package]
    if not subprocess.run(query, capture_output=True, text=True, check=False).stdout.startswith(version):
        pytest.skip(f"the finding is about {package} {version}")
    (folder / "direct.cpp").write_text(PRELUDE + source)
    command = ["c++", "-std=c++17", "direct.cpp", "-o", "direct", *flags]
    subprocess.run(command, cwd=folder, env={"PATH": "/usr/bin:/bin"}, check=True)  # Debian's own compiler
    lines = subprocess.check_output([folder / "direct"], text=True).splitlines()
    return {name: float(value) for name, value in map(str.split, lines)}


def test_eigen(tmp_path):
    got = run(tmp_path, "libeigen3-dev", "3.4.0", EIGEN, "-I/usr/include/eigen3")
    assert got["inside"] == 0.5
    assert math.isnan(got["end"])


def test_boost_gives_the_hat_a_slope_beyond_its_support(tmp_path):
    assert run(tmp_path, "libboost1.74-dev", "1.74", BOOST) == {"value": 0, "slope": -1}


def test_occt(tmp_path):
    flags = ["-I/usr/include/opencascade", "-lTKG3d", "-lTKMath", "-lTKernel"]
    got = run(tmp_path, "libocct-modeling-data-dev", "7.6.3", OCCT, *flags)
    assert got["slope_below_knot"] == 1  # it is 0
    assert got["poles_after_insertion"] == 2
    assert got["close_knots_refused"] == 1
    assert got["surface_inside"] == 1
    assert math.isnan(got["surface_end"])
    assert (got["ring"], got["elevated_ring"]) == (1, pytest.approx(0.5))
    assert got["short_period"] != pytest.approx(2.55388986, abs=1e-4)  # it reads beyond its array of knots

    x = Fraction(0.897)
    exact = -8 * (1 - x) ** 7 + 56 * x * (1 - x) ** 6 - 168 * x**2 * (1 - x) ** 5
    normwise_tolerance = 81 * 2**-53 * 16  # C u M
    assert normwise_tolerance < abs(got["bezier_slope"] - exact) < 2 * normwise_tolerance


def test_sisl(tmp_path):
    got = run(tmp_path, "libsisl-dev", "4.6.0", SISL, "-lsisl")
    assert (got["evaluated_slope"], got["differentiated_slope"]) == (2**40, 0)
    assert 0 < abs(got["slope_of_constant"]) < 1e-15
    assert got["one_with_a_tiny_weight"] == 2e-17
