// Densities with their formulas, which share no code with the library.
import { cauchy, densityFromPolynomials, densityFromRoots, mixture, studentT } from "../../src/rational/index.ts";
import { expectRelative } from "./common.ts";
import { integrate, studentPdf } from "./quadrature.ts";

export const POINTS = [-3000, -40, -4.3, -1.1, -0.2, 0.35, 1.7, 6, 55, 1e5];

export function withMassOne(shape) {
  const mass = integrate(shape);
  return (x) => shape(x) / mass;
}

const bump = (x, re, im) => (x - re) ** 2 + im ** 2;

export function examples(backend) {
  return {
    cauchy: [cauchy({ location: 1, scale: 0.5, backend }), (x) => 0.5 / Math.PI / bump(x, 1, 0.5)],
    t9: [studentT(9, { standardDeviation: 1, backend }), studentPdf(9)],
    skewed: [
      densityFromRoots(
        {
          zeros: [{ re: -1, im: 1 }],
          poles: [
            { re: 0, im: 1 },
            { re: 1, im: -2 },
            { re: 0.5, im: 1.5 },
            { re: 0.5, im: 1.5 },
          ],
        },
        { backend },
      ),
      withMassOne((x) => bump(x, -1, 1) / bump(x, 0, 1) / bump(x, 1, 2) / bump(x, 0.5, 1.5) ** 2),
    ],
    polynomial: [
      densityFromPolynomials({ numerator: [2, 1, 1], denominator: [3, -1, 2, 0, 0, 1, 1] }, { backend }),
      withMassOne((x) => (2 + x + x * x) / (3 - x + 2 * x * x + x ** 5 + x ** 6)),
    ],
    mixture: [
      mixture(
        [
          studentT(5, { standardDeviation: 0.7, location: 0.4, backend }),
          studentT(7, { standardDeviation: 1.5, location: -1.2 }),
        ],
        [3, 1],
      ),
      (x) => 0.75 * studentPdf(5, 0.7)(x - 0.4) + 0.25 * studentPdf(7, 1.5)(x + 1.2),
    ],
  };
}

export function expectPdf(density, pdf, tolerance, points = POINTS) {
  for (const x of points) expectRelative(density.pdf(x), pdf(x), tolerance, `the density at ${x}`);
}
