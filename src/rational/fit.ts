import type { Backend } from "../backend/backend.ts";
import { codegreeOf, type PoleZero, product } from "./pole-zero.ts";
import { logErrorRange, type Samples, samplesOver } from "./sample.ts";

export interface Fit {
  /** The fitted function, without its gain. */
  readonly fitted: PoleZero;
  /** Bounds |log(fitted / exact)| once both have mass one; Infinity if the fit is of no use. */
  readonly fitError: number;
}

/** The error between the nodes may exceed the error on them, by far less than this factor. */
export const BETWEEN_NODES = 1.5;
/** A fit whose error is this many times the accuracy asked for has lost digits in its roots. */
const POOR = 50;
const MAX_CORRECTIONS = 2;

function fitPhase(backend: Backend, samples: Samples, accuracy: number): PoleZero {
  const { logValues } = samples;
  const total = backend.kernels.lengthOf(logValues);
  const zeros = backend.kernels.allocate(total);
  const poles = backend.kernels.allocate(total);
  const heap = backend.heap();
  let mode = 0;
  for (let j = 1; j < total; j++) if (heap[logValues + j] > heap[logValues + mode]) mode = j;
  backend.kernels.fitPhase(samples.nodes, samples.phase, mode, accuracy, zeros, poles);
  return { zeros: backend.take(zeros), poles: backend.take(poles), logGain: 0 };
}

function measure(backend: Backend, fitted: PoleZero, samples: Samples): Fit {
  const { least, greatest } = logErrorRange(backend, fitted, samples);
  const isUsable = codegreeOf(fitted) === samples.codegree && Number.isFinite(greatest - least);
  return { fitted, fitError: isUsable ? BETWEEN_NODES * (greatest - least) : Infinity };
}

/** Zeros and poles for the samples. A poor fit is multiplied by a fit of its residual ratio. */
export function fitSamples(backend: Backend, samples: Samples, wantedAccuracy: number): Fit {
  // A fit that is closer than a third of the roughness would follow noise.
  const accuracy = Math.max(wantedAccuracy, samples.roughness / 3);
  let best = measure(backend, fitPhase(backend, samples, accuracy), samples);
  for (let corrections = 0; corrections < MAX_CORRECTIONS && best.fitError > POOR * accuracy; corrections++) {
    const correction = fitPhase(backend, samplesOver(backend, samples, best.fitted), accuracy);
    const corrected = measure(backend, product(best.fitted, correction), samples);
    if (!(corrected.fitError < best.fitError)) break;
    best = corrected;
  }
  return best;
}
