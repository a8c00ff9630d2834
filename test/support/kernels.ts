// Each pole-zero kernel as a function of plain arrays, and seeded inputs for them.
import fc from "fast-check";
import { EXACT_STEP } from "../../assembly/pole-zero/nodes.ts";
import { loadBackend } from "../../src/backend/load.ts";
import { gaussLegendre } from "../../src/rational/gauss-legendre.ts";
import { levelSet } from "../../src/rational/level-set.ts";
import { lowestRoot, normalize, repeatRoots } from "../../src/rational/pole-zero.ts";

export function kernelsOf(name) {
  const backend = loadBackend(name);
  const { kernels } = backend;
  const put = (list) => backend.put(list);
  const take = (list) => backend.take(list);
  const scoped =
    (work) =>
    (...args) =>
      backend.scoped(() => work(...args));
  return {
    phaseNodes: scoped((roots, count, lastStep = EXACT_STEP) => {
      const [nodes, weights] = [kernels.allocate(count), kernels.allocate(count)];
      kernels.phaseNodes(put(roots), lastStep, nodes, weights);
      return { nodes: take(nodes), weights: take(weights) };
    }),
    logShapeAt: scoped((f, points) => {
      const values = kernels.allocate(points.length);
      kernels.logShapeAt(put(f.zeros), put(f.poles), put(points), values);
      return take(values);
    }),
    logRatiosAt: scoped((f, points, logValues, offset) => {
      const [ratios, range] = [kernels.allocate(points.length), kernels.allocate(2)];
      kernels.logRatiosAt(put(f.zeros), put(f.poles), put(points), put(logValues), offset, ratios, range);
      return { ratios: take(ratios), range: take(range) };
    }),
    logMassOn: (f) => [normalize(backend, { ...f, logGain: 0 }).logMass],
    convolveAt: scoped((shape, width, power, points) => {
      const f = normalize(backend, { ...shape, logGain: 0 }).density;
      const values = kernels.allocate(points.length);
      kernels.convolveAt(
        put(f.zeros),
        put(f.poles),
        f.logGain,
        put(f.nodes),
        put(f.weights),
        width,
        power,
        put(points),
        values,
      );
      return take(values);
    }),
    phaseOf: scoped(({ nodes, weights }, logValues, excess, anchor) => {
      const [phase, roughness] = [kernels.allocate(nodes.length), kernels.allocate(nodes.length)];
      const largest = kernels.phaseOf(put(nodes), put(weights), put(logValues), excess, put(anchor), phase, roughness);
      return { phase: take(phase), roughness: take(roughness), largest };
    }),
    fitPhase: scoped((nodes, phase, accuracy) => {
      const [zeros, poles] = [kernels.allocate(nodes.length), kernels.allocate(nodes.length)];
      kernels.fitPhase(put(nodes), put(phase), nodes.length / 2, accuracy, zeros, poles);
      return { zeros: take(zeros), poles: take(poles) };
    }),
    truncate: scoped((f, budget, maxOrder = f.poles.length / 2) => {
      const [zeros, poles] = [put(f.zeros), put(f.poles)];
      const bound = kernels.truncate(zeros, poles, budget, maxOrder, kernels.allocate(f.zeros.length / 2));
      return { zeros: take(zeros), poles: take(poles), bound };
    }),
    convolvePairAt: scoped((f, g, points) => {
      const values = kernels.allocate(points.length);
      kernels.convolvePairAt(put(f.zeros), put(f.poles), put(g.zeros), put(g.poles), put(points), values);
      return take(values);
    }),
    nextEdge: scoped((f, x) => kernels.nextEdge(put(f.zeros), put(f.poles), lowestRoot(f.poles).im, x)),
    massesBetween: scoped((f, edges) => {
      const masses = kernels.allocate(edges.length - 1);
      const { nodes, weights } = gaussLegendre(16);
      kernels.massesBetween(put(f.zeros), put(f.poles), 0, put(edges), put(nodes), put(weights), masses);
      return take(masses);
    }),
    levelSet: (f, logLevel, angle) => levelSet(backend, { ...f, logGain: 0 }, logLevel, angle),
  };
}

/** Spread evenly, unlike `fc.double`, which favours tiny numbers. */
export const uniform = (from, to) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((n) => from + ((to - from) * n) / 1e6);

const rootList = (count) =>
  fc
    .array(fc.tuple(uniform(-10, 10), uniform(1, 6)), { minLength: count, maxLength: count })
    .map((roots) => roots.flat());

/** Zeros and poles of an integrable function. */
export const shapes = fc
  .tuple(fc.integer({ min: 0, max: 9 }), fc.integer({ min: 1, max: 5 }))
  .chain(([zeros, excess]) => fc.record({ zeros: rootList(zeros), poles: rootList(zeros + excess) }));

/** The same times a factor whose roots repeat, as a likelihood's do. */
export const repeatingShapes = fc
  .tuple(shapes, rootList(1), rootList(2), fc.integer({ min: 2, max: 11 }))
  .map(([f, zero, poles, times]) => ({
    zeros: [...f.zeros, ...repeatRoots(zero, 2 * times - 1)],
    poles: [...repeatRoots(poles, times), ...f.poles],
  }));

export const forAll = (arbitrary, check, numRuns = 25) =>
  fc.assert(fc.property(arbitrary, check), { seed: 2007, numRuns, endOnFailure: true });
