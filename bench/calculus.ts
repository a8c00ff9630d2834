// The operations of the state-space calculus, at the sizes that a filter step gives them.
import type { BackendName } from "ratvol";
import { convolveSummands, type RationalDensity, studentT, truncateSummand } from "ratvol/rational";
import { loadBackend } from "../src/backend/load.ts";
import { svd } from "../src/linalg/decompose.ts";
import { Matrix } from "../src/linalg/matrix.ts";
import { pencilEigenvalues, qz, reorderPencil } from "../src/linalg/schur.ts";
import { uniformNumbers } from "../src/random.ts";
import { compareBackends, printTable, type Row } from "./measure.ts";

const ORDER = 85;

function randomMatrix(backend: BackendName, size: number, seed: number): Matrix {
  const uniform = uniformNumbers(seed);
  return Matrix.of(loadBackend(backend), size, size, () => ({ re: uniform() - 0.5, im: uniform() - 0.5 }));
}

/** A density of order 17, like a filtered one, and a noise of order 5. */
function terms(backend: BackendName): [RationalDensity, RationalDensity] {
  const noise = studentT(9, { standardDeviation: 1, backend });
  const factors = [-6, -2, 1, 3, 4, 8].map((location) => studentT(3, { location, scale: 4 }));
  return [factors.reduce((f, g) => f.multiply(g), noise), noise];
}

function summands(backend: BackendName): Parameters<typeof convolveSummands> {
  const [f, noise] = terms(backend);
  return [f.summand(), noise.summand()];
}

const OPERATIONS: Record<string, (backend: BackendName) => () => unknown> = {
  "composition, order 17 with 5": (backend) => {
    const [outer, inner] = summands(backend);
    return () => outer.compose(inner);
  },
  "convolution of summands, 17 with 5": (backend) => {
    const [f, noise] = summands(backend);
    return () => convolveSummands(f, noise);
  },
  "convolution of densities, with zeros": (backend) => {
    const [f, noise] = terms(backend);
    return () => f.convolve(noise);
  },
  "truncation of a summand, order 85": (backend) => {
    const full = convolveSummands(...summands(backend));
    return () => truncateSummand(full, { tolerance: 0.02 });
  },
  "QZ reordering, size 171": (backend) => {
    const form = qz(randomMatrix(backend, 2 * ORDER + 1, 1), randomMatrix(backend, 2 * ORDER + 1, 2));
    const isStable = pencilEigenvalues(form).map((value) => value.re < 0);
    return () => reorderPencil(form, isStable);
  },
  "SVD, size 85": (backend) => {
    const matrix = randomMatrix(backend, ORDER, 3);
    return () => svd(matrix);
  },
};

export async function benchCalculus(): Promise<void> {
  const rows: Row[] = [];
  for (const [name, prepare] of Object.entries(OPERATIONS))
    rows.push({ Operation: name, ...(await compareBackends(prepare)) });
  printTable("The calculus", rows);
}
