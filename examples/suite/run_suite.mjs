// Tests a library on splinecert's suite, without splinecert: node run_suite.mjs suite.jsonl
//
// Get the file once, with `splinecert suite > suite.jsonl`. Put your library in evaluate().
import { readFileSync } from "node:fs";

const UNSUPPORTED = ["weights", "outside", "nan", "degenerate", "periodic-axis"];

/** A derivative of a curve at x, as a list of components, by de Boor's algorithm. */
function evaluate({ degree: [n], knots: [t], components, coefficients }, order, x) {
  const count = t.length - n - 1;
  let span = n;
  while (x < t[count] ? t[span + 1] <= x : t[span + 1] < x) span += 1;
  return Array.from({ length: components }, (_, component) => {
    let a = Array.from({ length: n + 1 }, (_, i) => coefficients[(span - n + i) * components + component]);
    for (let q = n; q > 0; q -= 1) {
      a = a.slice(1).map((next, i) => {
        const [lo, hi] = [t[span - q + 1 + i], t[span + 1 + i]];
        if (n - q < order) return (q * (next - a[i])) / (hi - lo);
        return ((hi - x) / (hi - lo)) * a[i] + ((x - lo) / (hi - lo)) * next;
      });
    }
    return order > n ? 0 : a[0];
  });
}

function isSupported({ request, traits }) {
  const isCurve = request.spline.degree.length === 1;
  return request.op === "evaluate" && isCurve && !traits.some((trait) => UNSUPPORTED.includes(trait));
}

// A library that takes the limit from the left at a knot uses `from_left`, where a case has it.
function passes({ request, values, tolerance }) {
  return request.points.every(([x], row) =>
    evaluate(request.spline, request.derivative[0], x).every(
      (got, column) => Math.abs(got - values[row][column]) <= tolerance[row][column],
    ),
  );
}

const cases = readFileSync(process.argv[2], "utf8").split("\n").filter((line) => line.trim()).map((line) => JSON.parse(line));
const chosen = cases.filter(isSupported);
const failed = chosen.filter((each) => !passes(each));
for (const { id } of failed) console.log(id);
console.log(`${chosen.length - failed.length} passed, ${failed.length} failed, ${cases.length - chosen.length} skipped`);
process.exitCode = failed.length > 0 || chosen.length === 0 ? 1 : 0;
