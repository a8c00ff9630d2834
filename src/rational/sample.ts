// The exact convolution of a density with that of some noise, on nodes that resolve it over the whole line.
import type { Address, Backend } from "../backend/backend.ts";
import { blurredRoots, isLight, tailOfSum, thinned } from "./guides.ts";
import { codegreeOf, lowestRoot, type PoleZero, type PoleZeroDensity } from "./pole-zero.ts";
import { StudentT } from "./student.ts";

/** The sampled convolution, as lists in the heap that are valid until the scope that made them ends. */
export interface Samples {
  readonly nodes: Address;
  readonly spacings: Address;
  /** The lowest of the guides that placed the nodes. */
  readonly anchor: Address;
  readonly phase: Address;
  /** The log of the function at each node, less `logGain`. */
  readonly logValues: Address;
  readonly logGain: number;
  /** How far off the phase may be, because the nodes miss some detail. */
  readonly roughness: number;
  readonly codegree: number;
}

const MIN_GUIDES = 11;
/** The error of the nodes, as a share of the roughness allowed. It affects only the phase, not the values. */
const NODE_SHARE = 0.01;
/** All guides return unless one refinement of the thinned ones brings the roughness below this share of the limit. */
const THINNED_SHARE = 0.25;
const MAX_NODES = 4096;
const MAX_REFINEMENTS = 40;
/** Roughness from one spot shows at this many nodes on each side of it. */
const ROUGHNESS_SPREAD = 4;

/** Gives a function that writes the log of the convolution at points, less `logGain`. */
function evaluator(
  backend: Backend,
  f: PoleZeroDensity,
  noise: PoleZero,
): { logGain: number; write: (points: Address, logValues: Address) => void } {
  const { kernels } = backend;
  const student = StudentT.centredOf(noise);
  if (student) {
    const zeros = backend.put(f.zeros);
    const poles = backend.put(f.poles);
    const nodes = backend.put(f.nodes);
    const weights = backend.put(f.weights);
    return {
      logGain: Math.log(student.peak),
      write: (points, logValues) =>
        kernels.convolveAt(zeros, poles, f.logGain, nodes, weights, student.width, student.power, points, logValues),
    };
  }
  // The kernel shifts one density's roots by each point, and that rounding harms the broader density less.
  const [sharp, broad] = lowestRoot(f.poles).im < lowestRoot(noise.poles).im ? [f, noise] : [noise, f];
  const [zeros, poles, movedZeros, movedPoles] = [sharp.zeros, sharp.poles, broad.zeros, broad.poles].map((roots) =>
    backend.put(roots),
  );
  return {
    logGain: f.logGain + noise.logGain,
    write: (points, logValues) => kernels.convolvePairAt(zeros, poles, movedZeros, movedPoles, points, logValues),
  };
}

/** Two guides over each peak of roughness. A root at height H leaves about exp(-pi H / spacing) of it. */
function extraGuides(backend: Backend, nodes: Address, spacings: Address, roughness: Address, limit: number): number[] {
  const guides: number[] = [];
  const total = backend.kernels.lengthOf(nodes);
  const heap = backend.heap();
  for (let j = 0; j < total; j++) {
    const value = heap[roughness + j];
    let isPeak = !(value <= limit);
    for (let offset = -ROUGHNESS_SPREAD; isPeak && offset <= ROUGHNESS_SPREAD; offset++)
      isPeak = !(heap[roughness + ((j + offset + total) % total)] > value);
    if (!isPeak) continue;
    const height = heap[spacings + j] * Math.max(0.5, -Math.log(value) / Math.PI);
    guides.push(heap[nodes + j], height, heap[nodes + j], height);
  }
  return guides;
}

/** Adds nodes where they are needed until the roughness is at most `limit`, or there are too many. */
export function sampleConvolution(
  backend: Backend,
  f: PoleZeroDensity,
  noise: PoleZero,
  nodesPerGuide: number,
  limit: number,
): Samples {
  const { kernels } = backend;
  const { logGain, write } = evaluator(backend, f, noise);
  const { codegree, guides: ladder } = tailOfSum(f, noise);
  const all = blurredRoots(f, noise);
  const few = isLight(noise) ? all : thinned(all);
  // A density with few distinct roots, such as the first, gives each of them more nodes.
  const perGuide = nodesPerGuide * Math.ceil(Math.max(MIN_GUIDES, codegree / 2) / (few.length / 2));
  const added = [...ladder];
  for (let refinements = 0; ; refinements++) {
    const guides = (refinements <= 1 ? few : all).concat(added);
    const total = (perGuide * guides.length) / 2;
    const nodes = kernels.allocate(total);
    const spacings = kernels.allocate(total);
    const logValues = kernels.allocate(total);
    const phase = kernels.allocate(total);
    const roughness = kernels.allocate(total);
    kernels.phaseNodes(backend.put(guides), Math.sqrt(Math.sqrt(NODE_SHARE * limit)), nodes, spacings);
    write(nodes, logValues);
    const { re, im } = lowestRoot(guides);
    const anchor = backend.put([re, im]);
    const largest = kernels.phaseOf(nodes, spacings, logValues, codegree / 2, anchor, phase, roughness);
    const allowed = refinements === 1 && few.length < all.length ? THINNED_SHARE * limit : limit;
    if (!(largest > allowed) || refinements === MAX_REFINEMENTS || total > MAX_NODES)
      return { nodes, spacings, anchor, phase, logValues, logGain, roughness: largest, codegree };
    added.push(...extraGuides(backend, nodes, spacings, roughness, limit));
  }
}

/** log(samples / f) at each node, and their least and greatest, in the heap. */
function logRatios(backend: Backend, samples: Samples, f: PoleZero): { ratios: Address; range: Address } {
  const { kernels } = backend;
  const { nodes, logValues, logGain } = samples;
  const ratios = kernels.allocate(kernels.lengthOf(nodes));
  const range = kernels.allocate(2);
  kernels.logRatiosAt(backend.put(f.zeros), backend.put(f.poles), nodes, logValues, f.logGain - logGain, ratios, range);
  return { ratios, range };
}

/** The samples divided by f. */
export function samplesOver(backend: Backend, samples: Samples, f: PoleZero): Samples {
  const { kernels } = backend;
  const { nodes, spacings, anchor } = samples;
  const logValues = logRatios(backend, samples, f).ratios;
  const codegree = samples.codegree - codegreeOf(f);
  const phase = kernels.allocate(kernels.lengthOf(nodes));
  kernels.phaseOf(nodes, spacings, logValues, codegree / 2, anchor, phase, kernels.allocate(kernels.lengthOf(nodes)));
  return { ...samples, phase, logValues, logGain: 0, codegree };
}

/** The least and the greatest log(f / samples) on the nodes. */
export function logErrorRange(backend: Backend, f: PoleZero, samples: Samples): { least: number; greatest: number } {
  const { range } = logRatios(backend, samples, f);
  const heap = backend.heap();
  return { least: -heap[range + 1], greatest: -heap[range] };
}
