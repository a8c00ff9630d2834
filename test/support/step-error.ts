import { convolveByQuadrature, studentPdf } from "./quadrature.ts";

/**
 * The largest relative error of a row's predicted density against the exact convolution of its filtered
 * one. The points cover the mode, the minimum of V, the mirror mode and the far tails, and are not the engine's.
 */
export function measuredStepError(model, row) {
  const { a, sigma, degree, dofW } = model;
  const centre = row.filtered.quantile(0.5);
  const spread = row.filtered.quantile(0.9) - row.filtered.quantile(0.1);
  const lowest = (-2 * degree) / sigma;
  const mirror = 2 * lowest - centre;
  const features = [centre, 0, lowest / 2, lowest, (lowest + mirror) / 2, mirror, 2 * lowest];
  const points = [
    ...[-30, -7, -2.3, -0.9, 0, 0.4, 1.1, 3.1, 9, 40].map((k) => a * centre + k * (1 + Math.abs(a) * spread)),
    ...[0.5, 1, 1.6, 2, 2.1, -1, 50, -50].map((k) => k * a * lowest),
    a * mirror,
  ];
  const exactAt = (x) => convolveByQuadrature((t) => row.filtered.pdf(t), a, studentPdf(dofW), x, features);
  return Math.max(...points.map((x) => Math.abs(row.predicted.pdf(x) / exactAt(x) - 1)));
}
