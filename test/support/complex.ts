// Complex numbers as [re, im], and roots in the kernels' flat layout.
export const add = (a, b) => [a[0] + b[0], a[1] + b[1]];
export const multiply = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const conjugate = (a) => [a[0], -a[1]];

function sumOver(flat, term) {
  let total = 0;
  for (let k = 0; k < flat.length; k += 2) total += term(flat[k], flat[k + 1]);
  return total;
}

export function logShape({ zeros, poles }, x) {
  const term = (re, im) => 2 * Math.log(Math.hypot(x - re, im));
  return sumOver(zeros, term) - sumOver(poles, term);
}

export const angleOf = (roots, x) => sumOver(roots, (re, im) => Math.atan2(im, re - x));
export const phaseOfFactor = ({ zeros, poles }, x) => angleOf(zeros, x) - angleOf(poles, x);
