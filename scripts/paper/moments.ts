// The paper's Table 1.
import { absReturnMoments } from "ratvol";

/** As the paper prints them: the mean, the variance and the first autocorrelation of |Y|. */
const PRINTED = [
  { a: 0.5, sigma: 0.5, values: [0.7202, 0.8506, 0.0209] },
  { a: 0.5, sigma: 1, values: [0.7809, 1.3303, 0.0619] },
  { a: 0.9, sigma: 0.5, values: [0.7797, 1.2994, 0.1133] },
  { a: 0.9, sigma: 1, values: [1.0279, 4.312, 0.227] },
];

export function momentsTable(): string[][] {
  const rows = PRINTED.map(({ a, sigma, values }) => {
    const { mean, variance, autocorrelations } = absReturnMoments({ a, sigma, psi: 1 }, { lags: 1 });
    const found = [mean, variance, autocorrelations[1]];
    return [`${a}`, `${sigma}`, ...found.flatMap((value, k) => [value.toFixed(4), values[k].toFixed(4)])];
  });
  return [["a", "sigma", "Mean", "Printed", "Variance", "Printed", "Correlation at lag 1", "Printed"], ...rows];
}
