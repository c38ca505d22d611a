"""splinecert convert, and the real files."""

import json
import math

import pytest

COUNTS = {
    "geomdl/cli_surface.json": 1,
    "geomdl/cli_surface_multi.json": 3,
    "geomdl/exported_circle2d.json": 1,
    "geomdl/exported_curve3d.json": 1,
    "geomdl/exported_volume.json": 1,
    "geomdl/hammer_first12.json": 12,
    "step/freecad_AMSurface.step": 5,
    "step/ideas_dm1-id-214.stp": 75,
    "step/occ79_bracket.step": 2,
    "step/rhino8_sphere.stp": 9,
    "step/stdev15_test_pipe.step": 42,
    "iges/occ72_shaft.iges": 38,
    "iges/occ73_test_pipe_hollow.iges": 12,
    "iges/occ79_impeller.iges": 4,
    "iges/single_rounded_cube.iges": 36,
}


def converted(splinecert, path):
    return [json.loads(line) for line in splinecert("convert", path).stdout.splitlines()]


def domain(spline):
    return [(knots[n], knots[-1 - n]) for n, knots in zip(spline["degree"], spline["knots"], strict=True)]


def values(splinecert, path, index, points):
    table = "".join(",".join(map(repr, point)) + "\n" for point in points)
    rows = splinecert("eval", path, "--index", index, "--points", "-", input=table).stdout.split()
    assert len(rows) == len(points)
    return [[float(cell) for cell in row.split(",")] for row in rows]


def test_shorthand_becomes_canonical_and_fractions_are_kept(splinecert):
    typed = '{"k": 1, "t": [0, 0, "1/3", "2/6"], "c": [0.1, "0x1p-1", 0, 0]}'
    start = '{"degree":[1],"knots":[[0,0,"1/3",'
    assert (
        splinecert("convert", "-", input=typed).stdout
        == start + '"2/6"]],"components":1,"coefficients":[0.1,0.5]}\n'
    )
    exact = splinecert("convert", "-", "--decimals", "exact", input=typed).stdout
    assert exact == start + '"1/3"]],"components":1,"coefficients":["1/10","1/2"]}\n'


def test_list_and_index(splinecert):
    path = splinecert.write(
        "s.json", [{"degree": 0, "knots": [0, end], "coefficients": [7]} for end in (1, 2)]
    )
    assert splinecert("convert", path, "--list").stdout.splitlines()[1].startswith("1\ts.json[1]\tdegree 0")
    assert json.loads(splinecert("convert", path, "--index", 1).stdout)["knots"] == [[0, 2]]
    assert "--index" in splinecert("eval", path, "--at", 0, code=2).stderr


@pytest.mark.parametrize("name", COUNTS)
def test_real_files_convert_and_read_back(splinecert, shared, name):
    result = splinecert("convert", shared / "data" / name)
    assert len(result.stdout.splitlines()) == COUNTS[name]
    assert name.startswith("geomdl") or f"found {COUNTS[name]} splines" in result.stderr
    assert splinecert("convert", "-", input=result.stdout).stdout == result.stdout


def test_the_rhino_sphere_has_radius_one(splinecert, shared):
    path = shared / "data/step/rhino8_sphere.stp"
    patches = [(i, domain(s)) for i, s in enumerate(converted(splinecert, path)) if len(s["degree"]) == 2]
    assert len(patches) == 6
    for index, ((a, b), (c, d)) in patches:
        grid = [
            (min(a + (b - a) * i / 16, b), min(c + (d - c) * j / 16, d)) for i in range(17) for j in range(17)
        ]
        assert max(abs(math.hypot(*point) - 1) for point in values(splinecert, path, index, grid)) < 1e-14


@pytest.mark.parametrize("name", [name for name in COUNTS if name.startswith("geomdl")])
def test_geomdl_files_mean_what_geomdl_takes_them_for(splinecert, shared, name):
    exchange = pytest.importorskip("geomdl.exchange")
    path = shared / "data" / name
    document = json.loads(path.read_text())
    for entry in document["shape"]["data"]:
        entry.pop("trims", None)
    shapes = exchange.import_json(str(splinecert.folder / splinecert.write("untrimmed.json", document)))
    for index, (shape, spline) in enumerate(zip(shapes, converted(splinecert, path), strict=True)):
        shares = [0.3, 0.55, 0.8][: len(spline["degree"])]
        point = [t[0] + (t[-1] - t[0]) * share for t, share in zip(spline["knots"], shares, strict=True)]
        expected = shape.evaluate_single(shares if len(shares) > 1 else shares[0])
        assert values(splinecert, path, index, [point])[0] == pytest.approx(expected, rel=1e-11, abs=1e-11)


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_markdown_fence_is_passed_over(splinecert, end):
    spline = '{"degree":[0],"knots":[[0,1]],"components":1,"coefficients":[7]}'
    assert (
        splinecert("convert", "-", input=end.join(["", "```json", spline, "```", ""])).stdout == spline + "\n"
    )
    assert "line 2" in splinecert("convert", "-", input=end.join(["```", "{,}", "```"]), code=2).stderr
