// Guides place the nodes of a convolution. Each is a point above the line, and draws nodes to the stretch below it.
import { codegreeOf, groupRoots, type PoleZero, radiusOf, repeatsRoot } from "./pole-zero.ts";

/** A tail that takes over only beyond this many times the roots' radius is left out. */
const HORIZON = 1e6;
/** The ratio of the heights of guides that lead out to where the heavier tail takes over. */
const LADDER_RATIO = 2.5;
/** A guide is left out where lower ones already draw this many times as many nodes as it would. */
const CROWDED = 10;
/** A guide over `HIGH` times as high as the lowest is left out if another is within this share of its height. */
const TWIN = 0.25;
const HIGH = 2;
/** Thinning keeps at least this many guides, because the fit needs some nodes to choose from. */
const FEWEST = 19;
/** A zero of a sum lies where two parts of it cancel, so the noise lifts it by only about this share of what it lifts a pole. */
const ZERO_LIFT = 0.5;

/**
 * Far out, the convolution is the sum of f's tail and the noise's. Gives the co-degree of the one that
 * wins, and guides that reach to where it does.
 */
export function tailOfSum(f: PoleZero, noise: PoleZero): { codegree: number; guides: number[] } {
  const own = codegreeOf(f);
  const ofNoise = codegreeOf(noise);
  if (own === ofNoise) return { codegree: own, guides: [] };
  const radius = radiusOf(noise) + radiusOf(f);
  const crossing = Math.exp((noise.logGain - f.logGain) / (ofNoise - own));
  if (crossing > HORIZON * radius) return { codegree: Math.max(own, ofNoise), guides: [] };
  const guides: number[] = [];
  for (let height = radius; height < crossing; height *= LADDER_RATIO) guides.push(0, height * LADDER_RATIO);
  return { codegree: Math.min(own, ofNoise), guides };
}

/** Noise with lighter tails than the default's leaves a sum that needs more nodes, so it gets every guide, fully lifted. */
export function isLight(noise: PoleZero): boolean {
  return codegreeOf(noise) > 10;
}

/** Where the convolution is expected to bend: at f's distinct roots, moved and blurred by the noise's poles. */
export function blurredRoots(f: PoleZero, noise: PoleZero): number[] {
  const poles = groupRoots(noise.poles).sort((p, q) => p.im - q.im);
  const guides: number[] = [];
  for (const pole of poles) {
    const covered = guides.length;
    for (const roots of [f.poles, f.zeros]) {
      const lift = roots === f.poles || isLight(noise) ? pole.im : ZERO_LIFT * pole.im;
      for (let root = 0; root < roots.length; root += 2) {
        if (repeatsRoot(roots, root)) continue;
        const re = roots[root] + pole.re;
        const im = roots[root + 1] + lift;
        // The first pole's guides, or another's, may draw enough nodes there already.
        let k = 0;
        while (k < covered && !(guides[k + 1] <= im && Math.hypot(guides[k] - re, guides[k + 1] - im) < im / 2)) k += 2;
        if (k === covered) guides.push(re, im);
      }
    }
  }
  return guides;
}

/** An insertion sort, which for so few guides costs less than the calls of a comparator. */
function sortByHeight(guides: number[]): void {
  for (let next = 2; next < guides.length; next += 2) {
    const re = guides[next];
    const im = guides[next + 1];
    let at = next;
    for (; at > 0 && guides[at - 1] > im; at -= 2) {
      guides[at] = guides[at - 2];
      guides[at + 1] = guides[at - 1];
    }
    guides[at] = re;
    guides[at + 1] = im;
  }
}

/** Whether the guides before `end`, which are lower, draw enough nodes to the stretch below re + i im. */
function isCovered(guides: readonly number[], end: number, re: number, im: number): boolean {
  const twinSquare = im > HIGH * guides[1] ? (TWIN * im) ** 2 : 0;
  let density = 0;
  for (let k = 0; k < end; k += 2) {
    const runSquare = (re - guides[k]) ** 2;
    if (runSquare + (im - guides[k + 1]) ** 2 < twinSquare) return true;
    density += guides[k + 1] / (runSquare + guides[k + 1] ** 2);
  }
  return density * im >= CROWDED;
}

/** The guides that are usually enough. Most of a likelihood's roots lie high, and need none of their own. */
export function thinned(all: readonly number[]): number[] {
  const guides = all.slice();
  sortByHeight(guides);
  let end = 0;
  for (let next = 0; next < guides.length; next += 2) {
    const re = guides[next];
    const im = guides[next + 1];
    if (end + guides.length - next > 2 * FEWEST && isCovered(guides, end, re, im)) continue;
    guides[end++] = re;
    guides[end++] = im;
  }
  guides.length = end;
  return guides;
}
