// Schur forms of a matrix and of a pencil, and the equations that they solve.
import { NONE } from "../../assembly/linalg/columns.ts";
import { balancingScales, rescale } from "./balance.ts";
import { abs, type Complex, complex, over, plus } from "./complex.ts";
import { checkConverged, qr, unitOf } from "./decompose.ts";
import { Matrix } from "./matrix.ts";

/** A = Q S Q*, with S triangular. */
export interface Schur {
  readonly s: Matrix;
  readonly q: Matrix;
}

/** The pencil (A, B) = Q (S, T) Z*, with S and T triangular. Its eigenvalues are the ratios of their diagonals. */
export interface PencilSchur {
  readonly s: Matrix;
  readonly t: Matrix;
  readonly q?: Matrix;
  readonly z?: Matrix;
}

function triangularize(a: Matrix, basis: Matrix): Schur {
  const unit = unitOf(a);
  const [s, q] = Matrix.run([a.scaled(1 / unit), basis], (kernels, s, q) => {
    kernels.hessenberg(s, q);
    checkConverged("QR iteration", kernels.triangularize(s, NONE, q, NONE));
  });
  return { s: s.scaled(unit), q };
}

export function schur(a: Matrix): Schur {
  return triangularize(a, Matrix.identity(a.backend, a.rows));
}

export function eigenvalues(a: Matrix): Complex[] {
  return triangularize(rescale(a, balancingScales(a)), new Matrix(a.backend, 0, a.rows)).s.diagonal();
}

/** Moves the chosen eigenvalues to the top left. */
export function reorderSchur(form: Schur, chosen: readonly boolean[]): Schur {
  const [s, q] = Matrix.run([form.s, form.q], (kernels, s, q) =>
    kernels.reorder(s, NONE, q, NONE, form.s.backend.put(chosen.map(Number))),
  );
  return { s, q };
}

/** Runs a kernel on a pencil whose two matrices are scaled to a size near one. */
function transformPencil(form: PencilSchur, work: Parameters<typeof Matrix.run>[1]): PencilSchur {
  const [sUnit, tUnit] = [unitOf(form.s), unitOf(form.t)];
  const [s, t, q, z] = Matrix.run([form.s.scaled(1 / sUnit), form.t.scaled(1 / tUnit), form.q, form.z], work);
  return { s: s.scaled(sUnit), t: t.scaled(tUnit), q, z };
}

/** The QZ iteration, from a form whose T is triangular already. Q and Z are updated if present. */
export function triangularizePencil(form: PencilSchur): PencilSchur {
  return transformPencil(form, (kernels, s, t, q, z) => {
    kernels.hessenbergTriangular(s, t, q, z);
    checkConverged("QZ iteration", kernels.triangularize(s, t, q, z));
  });
}

export function qz(a: Matrix, b: Matrix): PencilSchur {
  const { q, r } = qr(b);
  return triangularizePencil({ s: q.adjoint().times(a), t: r, q, z: Matrix.identity(a.backend, a.rows) });
}

/** Moves the chosen eigenvalues to the top left, so that the first columns of Z span their deflating subspace. */
export function reorderPencil(form: PencilSchur, chosen: readonly boolean[]): PencilSchur {
  return transformPencil(form, (kernels, s, t, q, z) =>
    kernels.reorder(s, t, q, z, form.s.backend.put(chosen.map(Number))),
  );
}

/** An infinite eigenvalue has an infinite real part. */
export function pencilEigenvalues({ s, t }: PencilSchur): Complex[] {
  const above = s.diagonal();
  return t.diagonal().map((below, k) => (abs(below) === 0 ? complex(Infinity) : over(above[k], below)));
}

/** The X of A X + X B = C, by Bartels and Stewart's method. A and -B must share no eigenvalue. */
export function sylvester(a: Matrix, b: Matrix, c: Matrix): Matrix {
  const [left, right] = [schur(a), schur(b)];
  const rounding = Number.EPSILON * (a.largest() + b.largest());
  const others = right.s.diagonal();
  if (left.s.diagonal().some((value) => others.some((other) => abs(plus(value, other)) <= rounding))) {
    throw new RangeError("A X + X B = C has no unique solution: an eigenvalue of A is minus one of B");
  }
  const [x] = Matrix.run([left.q.adjoint().times(c).times(right.q), left.s, right.s], (kernels, x, a, b) =>
    kernels.triangularSylvester(a, b, x),
  );
  return left.q.times(x).times(right.q.adjoint());
}

/** The P of A P + P A* + Q = 0. */
export function lyapunov(a: Matrix, q: Matrix): Matrix {
  return sylvester(a, a.adjoint(), q.scaled(-1));
}
