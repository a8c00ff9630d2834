// Where a ratio of squared distances to roots takes a given value.
import type { Backend } from "../backend/backend.ts";
import type { Complex } from "../linalg/complex.ts";
import { checkConverged } from "../linalg/decompose.ts";
import { listRoots, type PoleZero, type Roots } from "./pole-zero.ts";

/** Multiples of the golden angle never repeat a direction. */
const GOLDEN_ANGLE = 2.399963;

function withConjugates(roots: Roots): number[] {
  return listRoots(roots).flatMap(({ re, im }) => [re, im, re, -im]);
}

/**
 * All complex x, on both sides of the real line, at which f continued to the plane is
 * exp(logLevel + i angle). There are two for each zero, or for each pole if the poles are more.
 */
export function levelSet(backend: Backend, f: PoleZero, logLevel: number, angle: number): Complex[] {
  const [top, bottom] = [withConjugates(f.zeros), withConjugates(f.poles)];
  const near = listRoots(top.length >= bottom.length ? top : bottom);
  // Far from all the roots f is a power of x, which may reach the level only out there.
  const reach =
    top.length === bottom.length ? 0 : Math.exp((2 * (logLevel - f.logGain)) / (top.length - bottom.length));
  const height = Math.max(...top.concat(bottom).filter((_, i) => i % 2 === 1));
  const estimates = near.flatMap(({ re, im }, k) => {
    const radius = Math.max(0.4 * (Math.abs(im) || height), reach) || 1;
    return [re + radius * Math.cos(GOLDEN_ANGLE * (k + 0.3)), im + radius * Math.sin(GOLDEN_ANGLE * (k + 0.3))];
  });
  return backend.scoped(() => {
    const points = backend.put(estimates);
    checkConverged(
      "search for roots",
      backend.kernels.levelSet(backend.put(top), backend.put(bottom), logLevel - f.logGain, angle, points),
    );
    return listRoots(backend.take(points));
  });
}
