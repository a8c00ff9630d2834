// The exact convolution of a density with Student t noise, on nodes that resolve it over the whole line.
// The nodes are placed by guides: points above the line, each of which draws nodes to the stretch below it.
import type { Address, Backend } from "../backend/backend.ts";
import { codegreeOf, logValuesAt, type PoleZero, type PoleZeroDensity, radiusOf } from "./pole-zero.ts";
import type { StudentT } from "./student.ts";

/** Lists in the heap, good until the scope that made them ends. */
export interface Samples {
  readonly nodes: Address;
  readonly spacings: Address;
  /** The lowest of the guides that placed the nodes. */
  readonly anchor: Address;
  readonly phase: Address;
  /** The log of the function at each node. */
  readonly logValues: readonly number[];
  /** How far off the phase may be, because the nodes miss some detail. */
  readonly roughness: number;
  readonly codegree: number;
}

const MIN_GUIDES = 11;
const MAX_NODES = 4096;
const MAX_REFINEMENTS = 40;
/** Roughness from one spot shows at this many nodes on each side of it. */
const ROUGHNESS_SPREAD = 4;
/** A tail that takes over only beyond this many times the roots' radius is left out. */
const HORIZON = 1e6;
/** The ratio of the heights of guides that lead out to where the heavier tail takes over. */
const LADDER_RATIO = 2.5;

/**
 * Far out, the convolution is the sum of f's tail and the noise's. Gives the co-degree of the one that
 * wins, and guides that reach to where it does.
 */
function tailOfSum(f: PoleZeroDensity, noise: StudentT): { codegree: number; guides: number[] } {
  const own = codegreeOf(f);
  const noises = 2 * noise.power;
  if (own === noises) return { codegree: own, guides: [] };
  const radius = noise.width + radiusOf(f);
  const crossing = Math.exp((noise.logGain - f.logGain) / (noises - own));
  if (crossing > HORIZON * radius) return { codegree: Math.max(own, noises), guides: [] };
  const guides: number[] = [];
  for (let height = radius; height < crossing; height *= LADDER_RATIO) guides.push(0, height * LADDER_RATIO);
  return { codegree: Math.min(own, noises), guides };
}

/** Where the convolution is expected to bend: at f's distinct roots, blurred by the noise. */
function initialGuides(f: PoleZeroDensity, noise: StudentT): number[] {
  const guides: number[] = [];
  for (const roots of [f.poles, f.zeros]) {
    for (let k = 0; k < roots.length; k += 2) {
      if (k > 0 && roots[k] === roots[k - 2] && roots[k + 1] === roots[k - 1]) continue;
      guides.push(roots[k], roots[k + 1] + noise.width);
    }
  }
  return guides;
}

function lowestGuide(guides: readonly number[]): number {
  let lowest = 0;
  for (let k = 2; k < guides.length; k += 2) if (guides[k + 1] < guides[lowest + 1]) lowest = k;
  return lowest;
}

/** Two guides over each peak of roughness. A root at height H leaves about exp(-pi H / spacing) of it. */
function extraGuides(nodes: number[], spacings: number[], roughness: number[], limit: number): number[] {
  const guides: number[] = [];
  roughness.forEach((value, j) => {
    if (value <= limit) return;
    for (let offset = -ROUGHNESS_SPREAD; offset <= ROUGHNESS_SPREAD; offset++) {
      if (roughness[(j + offset + nodes.length) % nodes.length] > value) return;
    }
    const height = spacings[j] * Math.max(0.5, -Math.log(value) / Math.PI);
    guides.push(nodes[j], height, nodes[j], height);
  });
  return guides;
}

/** Adds nodes where they are needed until the roughness is at most `limit`, or there are too many. */
export function sampleConvolution(
  backend: Backend,
  f: PoleZeroDensity,
  noise: StudentT,
  nodesPerGuide: number,
  limit: number,
): Samples {
  const { kernels } = backend;
  const [zeros, poles, ruleNodes, ruleWeights] = [f.zeros, f.poles, f.nodes, f.weights].map((list) =>
    backend.put(list),
  );
  const { codegree, guides: ladder } = tailOfSum(f, noise);
  let guides = initialGuides(f, noise);
  // A density with few distinct roots, such as the first, gives each of them more nodes.
  const perGuide = nodesPerGuide * Math.ceil(Math.max(MIN_GUIDES, codegree / 2) / (guides.length / 2));
  guides = guides.concat(ladder);
  for (let refinements = 0; ; refinements++) {
    const total = (perGuide * guides.length) / 2;
    const guideList = backend.put(guides);
    const [nodes, spacings, logValues, phase, roughness] = [0, 0, 0, 0, 0].map(() => kernels.allocate(total));
    kernels.phaseNodes(guideList, nodes, spacings);
    kernels.convolveAt(zeros, poles, f.logGain, ruleNodes, ruleWeights, noise.width, noise.power, nodes, logValues);
    const anchor = guideList + lowestGuide(guides);
    const largest = kernels.phaseOf(nodes, spacings, logValues, codegree / 2, anchor, phase, roughness);
    if (!(largest > limit) || refinements === MAX_REFINEMENTS || total > MAX_NODES) {
      const logPeak = Math.log(noise.peak);
      const values = backend.take(logValues).map((value) => value + logPeak);
      return { nodes, spacings, anchor, phase, logValues: values, roughness: largest, codegree };
    }
    guides = guides.concat(extraGuides(backend.take(nodes), backend.take(spacings), backend.take(roughness), limit));
  }
}

/** log(f / samples) at each node. */
function logErrors(backend: Backend, f: PoleZero, samples: Samples): number[] {
  return logValuesAt(backend, f, backend.take(samples.nodes)).map((value, j) => value - samples.logValues[j]);
}

/** The samples divided by f. */
export function samplesOver(backend: Backend, samples: Samples, f: PoleZero): Samples {
  const { nodes, spacings, anchor } = samples;
  const logValues = logErrors(backend, f, samples).map((error) => -error);
  const codegree = samples.codegree - codegreeOf(f);
  const phase = backend.kernels.allocate(logValues.length);
  const roughness = backend.kernels.allocate(logValues.length);
  backend.kernels.phaseOf(nodes, spacings, backend.put(logValues), codegree / 2, anchor, phase, roughness);
  return { ...samples, phase, logValues, codegree };
}

/** The least and the greatest log(f / samples) on the nodes. */
export function logErrorRange(backend: Backend, f: PoleZero, samples: Samples): { least: number; greatest: number } {
  let least = Infinity;
  let greatest = -Infinity;
  for (const error of logErrors(backend, f, samples)) {
    least = Math.min(least, error);
    greatest = Math.max(greatest, error);
  }
  return { least, greatest };
}
