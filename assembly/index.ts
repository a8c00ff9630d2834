// What both backends export.
export { allocate, lengthOf, mark, release } from "./arena.ts";
export { allocateColumns } from "./linalg/columns.ts";
export { hermitianEigen } from "./linalg/hermitian-eigen.ts";
export { orthogonalizeColumns } from "./linalg/jacobi.ts";
export { levelSet } from "./linalg/level-set.ts";
export { luFactor, luSolve } from "./linalg/lu.ts";
export { addKronecker, addProduct } from "./linalg/product.ts";
export { hessenberg, hessenbergTriangular, qr, staircase } from "./linalg/reduce.ts";
export { reorder } from "./linalg/reorder.ts";
export { triangularize } from "./linalg/schur.ts";
export { triangularSylvester } from "./linalg/triangular.ts";
export { convolveAt } from "./pole-zero/convolve.ts";
export { convolvePairAt } from "./pole-zero/convolve-pair.ts";
export { logShapeAt } from "./pole-zero/evaluate.ts";
export { fitPhase } from "./pole-zero/fit.ts";
export { phaseNodes } from "./pole-zero/nodes.ts";
export { phaseOf } from "./pole-zero/phase.ts";
export { truncate } from "./pole-zero/truncate.ts";
