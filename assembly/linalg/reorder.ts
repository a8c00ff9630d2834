// Moves chosen eigenvalues of a triangular matrix or pencil to the top left; see pencil.ts.
import { type Address, type int, load } from "../primitives.ts";
import { entryOf, NONE, planeOf, rowsOf, sizeAt, storeEntry } from "./columns.ts";
import { clearByRows, turnColumns, turnWholeRows } from "./pencil.ts";
import { chooseRotation } from "./rotation.ts";

/** Turns the eigenvector (S[i, i + 1], S[i + 1, i + 1] - S[i, i]) of the second eigenvalue into the first axis. */
function swapInMatrix(s: Address, q: Address, i: int): void {
  const plane = planeOf(rowsOf(s));
  const upper = entryOf(s, i, i);
  const corner = entryOf(s, i, i + 1);
  const gapIm = load(corner + plane + 1) - load(upper + plane);
  chooseRotation(load(corner), load(corner + plane), load(corner + 1) - load(upper), gapIm);
  turnWholeRows(s, NONE, q, i, i);
  storeEntry(upper + 1, plane, 0, 0);
}

/** The imaginary part of the last `minor`. */
let minorIm: number = 0;

/** The real part of S[a] T[b] - T[a] S[b], for offsets a and b. */
function minor(s: Address, t: Address, a: int, b: int, plane: int): number {
  const saRe = load(s + a);
  const saIm = load(s + a + plane);
  const taRe = load(t + a);
  const taIm = load(t + a + plane);
  minorIm = saRe * load(t + b + plane) + saIm * load(t + b) - (taRe * load(s + b + plane) + taIm * load(s + b));
  return saRe * load(t + b) - saIm * load(t + b + plane) - (taRe * load(s + b) - taIm * load(s + b + plane));
}

function swapInPencil(s: Address, t: Address, q: Address, z: Address, i: int): void {
  const plane = planeOf(rowsOf(s));
  const upper: int = entryOf(s, i, i) - s;
  const lower: int = entryOf(s, i + 1, i + 1) - s;
  const wasUpperInfinite = sizeAt(t + upper, plane) === 0;
  const wasLowerInfinite = sizeAt(t + lower, plane) === 0;
  // The swap is stable if the rows are rotated by the matrix that weighs more in the eigenvalue that moves up.
  const byS =
    sizeAt(s + lower, plane) * sizeAt(t + upper, plane) >= sizeAt(s + upper, plane) * sizeAt(t + lower, plane);
  // At the second eigenvalue the pencil's first row is (f, g), and its null vector is the eigenvector.
  const fRe = minor(s, t, lower, upper, plane);
  const fIm = minorIm;
  if (fRe === 0 && fIm === 0) return;
  const gRe = minor(s, t, lower, lower - 1, plane);
  chooseRotation(gRe, minorIm, fRe, fIm);
  turnColumns(s, t, z, i, i + 2);
  clearByRows(s, t, q, (byS ? s : t) + upper, i, i);
  storeEntry((byS ? t : s) + upper + 1, plane, 0, 0);
  if (wasLowerInfinite) storeEntry(t + upper, plane, 0, 0);
  if (wasUpperInfinite) storeEntry(t + lower, plane, 0, 0);
}

/** `chosen` has a 1 for each diagonal entry that is to lead. Both groups keep their order. */
export function reorder(s: Address, t: Address, q: Address, z: Address, chosen: Address): void {
  let placed = 0;
  for (let k = 0; k < rowsOf(s); k++) {
    if (load(chosen + k) === 0) continue;
    for (let i = k - 1; i >= placed; i--) {
      if (t === NONE) swapInMatrix(s, q, i);
      else swapInPencil(s, t, q, z, i);
    }
    placed++;
  }
}
