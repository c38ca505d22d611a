// An adapter for splinecert. Call your library in value(), and then run
//
//   splinecert certify --command "node adapter.js"
//
// docs/protocol.md says how to offer derivatives, surfaces, weights and more operations.

const hello = { name: "mylib", version: "1", operations: ["evaluate"], max_components: 1, max_derivative: 0 };

// The curve of degree n with the knots t and the coefficients c, at x. Replace this with your library.
function value(n, t, c, x) {
  const span = t.findIndex((knot) => (x < t[c.length] ? knot > x : knot >= x)) - 1;
  const a = c.slice(span - n, span + 1);
  for (let q = n; q > 0; q--) {
    for (let i = 0; i < q; i++) {
      const [lo, hi] = [t[span - q + 1 + i], t[span + 1 + i]];
      a[i] = ((hi - x) / (hi - lo)) * a[i] + ((x - lo) / (hi - lo)) * a[i + 1];
    }
  }
  return a[0];
}

function answer(request) {
  if (request.op === "hello") return hello;
  if (request.op !== "evaluate") return { unsupported: request.op };
  const { degree, knots, coefficients } = request.spline;
  return { values: request.points.map(([x]) => [value(degree[0], knots[0], coefficients, x)]) };
}

// JavaScript reads and writes doubles exactly. import() works both in a module and in a CommonJS script.
import("node:readline").then(({ createInterface }) => {
  createInterface({ input: process.stdin }).on("line", (line) => {
    let reply;
    try {
      reply = answer(JSON.parse(line));
    } catch (error) {
      reply = { error: String(error) };
    }
    console.log(JSON.stringify(reply));
  });
});
