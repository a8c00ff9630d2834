// What both backends export.
export { allocate, lengthOf, mark, release } from "./arena.ts";
export { hermitianEigen } from "./linalg/hermitian-eigen.ts";
export { convolveAt } from "./pole-zero/convolve.ts";
export { logShapeAt } from "./pole-zero/evaluate.ts";
export { fitPhase } from "./pole-zero/fit.ts";
export { phaseNodes } from "./pole-zero/nodes.ts";
export { phaseOf } from "./pole-zero/phase.ts";
export { truncate } from "./pole-zero/truncate.ts";
