// The convolution of any two densities at points. At each x, f(t) g(x - t) is a positive rational
// function of t, and the Gauss rule of its poles integrates it exactly.
import { allocate, countOf, lengthOf, mark, release } from "../arena.ts";
import { type Address, load, store } from "../primitives.ts";
import { EXACT_STEP, phaseNodes } from "./nodes.ts";
import { logMassOn } from "./shape.ts";

/** The roots in t of f(t) g(x - t). */
function joinRoots(ofF: Address, ofG: Address, x: number): Address {
  const length = lengthOf(ofF);
  const roots = allocate(length + lengthOf(ofG));
  for (let i = 0; i < length; i++) store(roots + i, load(ofF + i));
  for (let i = 0; i < lengthOf(ofG); i += 2) {
    store(roots + length + i, x - load(ofG + i));
    store(roots + length + i + 1, load(ofG + i + 1));
  }
  return roots;
}

/** Writes the log of the convolution at each point, with the gains of f and g left out. */
export function convolvePairAt(
  fZeros: Address,
  fPoles: Address,
  gZeros: Address,
  gPoles: Address,
  points: Address,
  logValues: Address,
): void {
  const order = countOf(fPoles) + countOf(gPoles);
  for (let j = 0; j < lengthOf(points); j++) {
    const marked = mark();
    const poles = joinRoots(fPoles, gPoles, load(points + j));
    const nodes = allocate(order);
    const weights = allocate(order);
    phaseNodes(poles, EXACT_STEP, nodes, weights);
    store(
      logValues + j,
      logMassOn(joinRoots(fZeros, gZeros, load(points + j)), poles, nodes, weights, allocate(order)),
    );
    release(marked);
  }
}
