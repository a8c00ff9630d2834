// Brute-force references. They share no code with the library.

export function studentPdf(dof, scale = 1) {
  const width = scale * (dof > 2 ? Math.sqrt(dof - 2) : 1);
  // Gamma((dof + 1) / 2) / Gamma(dof / 2), for odd dof.
  let ratio = 1 / Math.sqrt(Math.PI);
  for (let k = 3; k <= dof; k += 2) ratio *= (k - 1) / (k - 2);
  const peak = ratio / (Math.sqrt(Math.PI) * width);
  return (x) => peak * (1 + (x / width) ** 2) ** (-(dof + 1) / 2);
}

/** The tilted t, less its mean and over its standard deviation. */
export function skewedPdf(dof, skew) {
  const plain = studentPdf(dof);
  if (!skew) return plain;
  const tilted = (u) => plain(u) * (1 + (skew * (16 / Math.sqrt(27)) * (u / 2) ** 3) / (1 + (u / 2) ** 2) ** 2);
  const shift = integrate((u) => u * tilted(u));
  const spread = Math.sqrt(integrate((u) => (u - shift) ** 2 * tilted(u)));
  return (x) => spread * tilted(shift + spread * x);
}

export const volatilityOf =
  ({ sigma, psi, degree = 4 }) =>
  (x) =>
    psi * ((1 + (sigma * x) / (2 * degree)) ** degree + 0.1);

/** The trapezoid rule in u, where x = centre + scale sinh(u): for smooth functions with power tails. */
function sinhRule({ centre = 0, scale = 1, step = 0.01, reach = 40 } = {}) {
  const count = Math.round(reach / step);
  return Array.from({ length: 2 * count + 1 }, (_, i) => {
    const u = (i - count) * step;
    return { x: centre + scale * Math.sinh(u), weight: scale * Math.cosh(u) * step };
  });
}

export const integrate = (f, options = {}) =>
  sinhRule(options).reduce((total, { x, weight }) => total + weight * f(x), 0);

/** The tanh-sinh rule, which crowds its points at both ends. */
function integrateBetween(f, from, to, step = 1 / 64) {
  let total = 0;
  for (let u = -3.5; u <= 3.5; u += step) {
    const v = (Math.PI / 2) * Math.sinh(u);
    const weight = ((Math.PI / 4) * Math.cosh(u) * (to - from)) / Math.cosh(v) ** 2;
    total += step * weight * f(from + (to - from) / (1 + Math.exp(-2 * v)));
  }
  return total;
}

/** The density of a X + W at x, for a density of X that is sharp only near the `features`. */
export function convolveByQuadrature(pdf, a, noisePdf, x, features) {
  const integrand = (t) => pdf(t) * noisePdf(x - a * t);
  const cuts = [...features, x / a].sort((p, q) => p - q);
  const tail = (edge, side) => halfLine((s) => integrand(edge + side * s));
  return cuts
    .slice(1)
    .reduce(
      (total, cut, i) => total + integrateBetween(integrand, cuts[i], cut),
      tail(cuts[0], -1) + tail(cuts.at(-1), 1),
    );
}

/** The integral over s > 0, by the trapezoid rule in log s. */
export function halfLine(f, step = 0.1) {
  let total = 0;
  for (let u = -30; u <= 45; u += step) total += step * Math.exp(u) * f(Math.exp(u));
  return total;
}

/** The filter by the trapezoid rule on a uniform grid. */
export function gridFilter(model, returns, { step = 0.4, reach = 150, realized = [] } = {}) {
  const { a, dofU = 3, dofW = 9, leverage = 0, mean = 0, ar = 0, skew = 0, fastLeverage = 0, fastDecay = 0.9 } = model;
  const { realizedScale, realizedDof = 5, realizedTailDof = 15 } = model;
  const count = Math.round(reach / step);
  const xs = Float64Array.from({ length: 2 * count + 1 }, (_, i) => (i - count) * step);
  const [returnPdf, noisePdf] = [skewedPdf(dofU, skew), studentPdf(dofW)];
  const kernel = Array.from(xs, (to) => xs.map((from) => step * noisePdf(to - a * from)));
  // With leverage the state is the grid point plus a shift.
  let shift = 0;
  let centre = mean;
  let fast = 0;
  const scales = () => xs.map((x) => Math.exp(fast) * volatilityOf(model)(x + shift));
  const measureWeight = (r, v) => {
    const q = (realizedDof / realizedTailDof) * (r / (realizedScale * v)) ** 2;
    return realizedScale && r > 0 ? q ** (realizedDof / 2) / (1 + q) ** ((realizedDof + realizedTailDof) / 2) : 1;
  };
  const meanAbsNoise = halfLine((u) => u * (returnPdf(u) + returnPdf(-u)));
  const dot = (u, v) => {
    let total = 0;
    for (let i = 0; i < u.length; i++) total += u[i] * v[i];
    return total;
  };
  let masses = xs.map(studentPdf(9, 1 / Math.sqrt(1 - a * a))).map((value) => value * step);
  const rows = returns.map((y, t) => {
    const volatilities = scales();
    const ofReturn = volatilities.map((v) => (Number.isNaN(y) ? 1 : returnPdf((y - centre) / v) / v));
    const likelihood = ofReturn.map((value, i) => value * measureWeight(realized[t], volatilities[i]));
    const density = dot(masses, ofReturn);
    const total = dot(masses, likelihood);
    const filtered = masses.map((mass, i) => (mass * likelihood[i]) / total);
    const stateMean = dot(filtered, xs);
    const row = {
      logDensity: Math.log(density),
      volatility: dot(filtered, volatilities),
      expectedAbsReturn: meanAbsNoise * dot(masses, volatilities),
      stateMean: stateMean + shift,
      stateVariance: dot(
        filtered,
        xs.map((x) => (x - stateMean) ** 2),
      ),
      filtered,
      likelihood,
      volatilities,
    };
    const z = (y - centre || 0) / row.volatility;
    shift = a * shift + leverage * z;
    fast = fastDecay * fast + fastLeverage * z;
    centre = mean + ar * (y - mean || 0);
    masses = Float64Array.from(kernel, (line) => dot(line, filtered));
    return row;
  });
  return {
    rows,
    xs,
    kernel,
    centre,
    volatilities: scales(),
    predictedPdf: masses.map((mass) => mass / step),
  };
}

/**
 * The filter for any model, by the trapezoid rule. `transition(t, to, from)` and `likelihood(t, y, x)` are
 * densities.
 */
export function generalGridFilter({ initial, transition, likelihood }, observations, { step = 0.1, reach = 40 } = {}) {
  const count = Math.round(reach / step);
  const xs = Array.from({ length: 2 * count + 1 }, (_, i) => (i - count) * step);
  let masses = xs.map((x) => initial(x) * step);
  return observations.map((y, t) => {
    const predicted = masses;
    const joint = xs.map((x, i) => predicted[i] * (Number.isNaN(y) ? 1 : likelihood(t, y, x)));
    const density = joint.reduce((a, b) => a + b);
    const filtered = joint.map((mass) => mass / density);
    masses = xs.map((to) => step * xs.reduce((total, from, i) => total + filtered[i] * transition(t, to, from), 0));
    const meanOver = (weights) => (f) => xs.reduce((total, x, i) => total + weights[i] * f(x), 0);
    return { logDensity: Math.log(density), before: meanOver(predicted), after: meanOver(filtered) };
  });
}
