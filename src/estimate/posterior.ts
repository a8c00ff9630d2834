// The posterior under the auto preset's priors, by importance sampling around its mode.
import jStat from "jstat";
import type { BackendName } from "../backend/backend.ts";
import { loadBackend } from "../backend/load.ts";
import { sumOf } from "../dot.ts";
import type { Resolution } from "../filter/grid/design.ts";
import { logDensitiesOnGrid } from "../filter/grid/series.ts";
import type { Observations } from "../filter/run.ts";
import { brief, counted } from "../format.ts";
import { rescaled, type SvModel, svModel } from "../model/model.ts";
import { PARAMETERS } from "../model/parameters.ts";
import type { Point } from "../optimize/maximize.ts";
import { chunksOf, type Job, type Pausing, runTasks } from "../pausing.ts";
import { uniformNumbers } from "../random.ts";
import type { Uniform } from "../rational/draw.ts";
import { type SmoothedWeights, smoothWeights } from "./pareto.ts";
import { summarizeDraws } from "./posterior-summary.ts";
import {
  boundsOf,
  coordinateOf,
  holding,
  logPrior,
  maximizeFrom,
  modelAt,
  objectiveOf,
  type Problem,
  problemOf,
  startingModel,
} from "./problem.ts";
import { chanceBetween } from "./proposal.ts";
import type { FitRequest } from "./request.ts";
import { propose, type Ridge, refitted, ridgeAround } from "./ridge.ts";
import { sampleOf, zeroReturnWarnings } from "./sample.ts";
import { CLOSE, COARSE, resolutionNear } from "./search.ts";
import type { Estimate, Posterior } from "./types.ts";

interface LikelihoodTask {
  readonly backend: BackendName;
  readonly observations: Observations;
  readonly resolution: Resolution;
  readonly models: readonly SvModel[];
}

interface Draw {
  /** In the sampler's order, with dofU last and not yet rounded. */
  readonly point: Point;
  readonly model: SvModel;
  /** The log of the prior over the proposal. */
  readonly logRatio: number;
}

const MODELS_PER_TASK = 20;
/** A short series' posterior is far from normal, and its draws are cheap. Trials refit the proposal until enough of them is effective. */
const TRIAL = { longest: 2000, rounds: 2, drawsPerParameter: 100, goodShare: 0.5 };
const MAX_REJECTIONS = 1000;
/** Beyond either of these, the weights cannot be trusted. */
const WORST_SHAPE = 0.7;
const FEWEST_EFFECTIVE = 100;

export const LIKELIHOOD_JOB: Job<LikelihoodTask, number[]> = {
  stage: "drawing from the posterior",
  sizeOf: ({ models }) => models.length,
  stepsOf: ({ models, observations }) => models.length * observations.returns.length,
  *run({ backend, observations, resolution, models }) {
    const values: number[] = [];
    for (const model of models) {
      values.push(sumOf(logDensitiesOnGrid(loadBackend(backend), model, observations, resolution)));
      yield;
    }
    return values;
  },
};

/** A dofU is the odd number nearest to the real one, so its prior is the mass of that cell. */
function roundDof(real: number): { dofU: number; cell: number[]; logPrior: number } {
  const { of, start, deviation, back, bounds } = coordinateOf("dofU");
  const model = undefined as never;
  const [least, most] = bounds.map((bound) => Math.round(back(bound, model)));
  const dofU = Math.min(most, Math.max(least, 2 * Math.round((back(real, model) - 1) / 2) + 1));
  const cell = [dofU === least ? -Infinity : of(dofU - 1, model), dofU === most ? Infinity : of(dofU + 1, model)];
  const [from, to] = cell.map((edge) => (edge - start) / deviation);
  return { dofU, cell, logPrior: Math.log(chanceBetween((z) => jStat.normal.cdf(z, 0, 1), from, to)) };
}

/** A draw within the search's bounds. Turning others away changes the proposal only by a constant. */
function drawFrom(problem: Problem, ridge: Ridge, uniform: Uniform): Draw {
  const real = holding(problem, { dofU: problem.base.dofU });
  for (let tries = 0; tries < MAX_REJECTIONS; tries++) {
    const proposed = propose(ridge, uniform);
    const { point } = proposed;
    if (!real.free.every((name, k) => point[k] > boundsOf(real, name)[0] && point[k] < boundsOf(real, name)[1]))
      continue;
    const model = modelAt(real, point);
    if (real.free.length === point.length)
      return { point, model, logRatio: logPrior(real, point) - proposed.logDensity };
    const { dofU, cell, logPrior: ofDof } = roundDof(point[point.length - 1]);
    return {
      point,
      model: { ...model, dofU },
      logRatio: logPrior(real, point) + ofDof - proposed.logDensityOfCell(cell[0], cell[1]),
    };
  }
  throw new RangeError("the posterior cannot be sampled: its mode is on the search's bounds");
}

function* weigh(
  { backend, observations }: Problem,
  resolution: Resolution,
  draws: readonly Draw[],
): Pausing<SmoothedWeights> {
  const tasks = chunksOf(
    draws.map(({ model }) => model),
    MODELS_PER_TASK,
  ).map((models) => ({ backend: backend.name, observations, resolution, models }));
  const logWeights = (yield* runTasks(LIKELIHOOD_JOB, tasks)).flat().map((value, j) => value + draws[j].logRatio);
  if (!logWeights.some(Number.isFinite))
    throw new RangeError("the posterior cannot be sampled: no draw has a likelihood");
  return smoothWeights(logWeights.map((value) => (Number.isFinite(value) ? value : -Infinity)));
}

function warningsAbout({ shape, effectiveSampleSize }: SmoothedWeights): string[] {
  const worth = `are worth only ${counted(Math.round(effectiveSampleSize), "independent one")}`;
  if (shape > WORST_SHAPE) {
    return [
      `The posterior's weights cannot be trusted: their tail has a Pareto shape of ${brief(shape)}, above ${WORST_SHAPE}, and the draws ${worth}. Try more draws, or hold a parameter.`,
    ];
  }
  return effectiveSampleSize < FEWEST_EFFECTIVE
    ? [`The posterior's draws ${worth}, too few to trust its intervals. Try more draws.`]
    : [];
}

/** Of the parameters that the estimate took from the data. */
export function* samplePosterior(
  observations: Observations,
  request: FitRequest,
  estimate: Estimate,
): Pausing<{ posterior?: Posterior; warnings: string[] }> {
  yield { stage: "finding the posterior's mode" };
  const sample = sampleOf(observations, request);
  const { problem: whole, unit, held } = problemOf(sample, request, true);
  const { optional } = request;
  const isDropped = optional && !estimate.estimated.includes(optional);
  const problem = isDropped ? holding(whole, { [optional]: PARAMETERS[optional].default }) : whole;
  if (problem.free.length === 0) throw new RangeError("draws need a parameter to vary, but every one is held");
  const model =
    request.preset === "auto" ? { ...problem.base, ...rescaled(estimate.model, 1 / unit) } : startingModel(problem);
  const mode = yield* maximizeFrom(problem, COARSE, { model }, CLOSE);
  // With exact zeros the posterior may have no mode, and every draw would then be slow and worthless.
  const { point, converged } = mode.found.optimum;
  const isOnBound = problem.free.some((name, k) => name !== "dofU" && boundsOf(problem, name).includes(point[k]));
  if (zeroReturnWarnings(sample.observed).length > 0 && (isOnBound || !converged))
    return { warnings: ["There are no draws: with so many returns that are exactly zero, the posterior has no mode."] };
  const { resolution } = yield* resolutionNear(problem, mode);

  const order = [...problem.free.keys()].sort(
    (i, j) => Number(problem.free[i] === "dofU") - Number(problem.free[j] === "dofU"),
  );
  let ridge = mode.value > -Infinity && (yield* ridgeAround(objectiveOf(problem, COARSE), mode.found.optimum, order));
  if (!ridge) throw new RangeError("the posterior cannot be sampled: it has no curvature at its mode");
  const uniform = uniformNumbers(request.seed);
  const drawMany = (from: Ridge, length: number): Draw[] =>
    Array.from({ length }, () => drawFrom(problem, from, uniform));
  for (let round = 0; round < TRIAL.rounds && observations.returns.length < TRIAL.longest; round++) {
    const trial = drawMany(ridge, TRIAL.drawsPerParameter * order.length);
    const { weights, effectiveSampleSize } = yield* weigh(problem, resolution, trial);
    if (effectiveSampleSize > TRIAL.goodShare * trial.length) break;
    ridge = refitted(
      ridge,
      trial.map((draw) => draw.point),
      weights,
    );
  }

  const draws = drawMany(ridge, request.draws);
  const smoothed = yield* weigh(problem, resolution, draws);
  const weighted = draws.map((draw, j) => ({
    model: svModel({ ...rescaled(draw.model, unit), ...held }),
    weight: smoothed.weights[j],
  }));
  const { effectiveSampleSize, shape: paretoShape } = smoothed;
  return {
    posterior: {
      ...summarizeDraws(weighted),
      effectiveSampleSize,
      paretoShape,
      seed: request.seed,
      priorUnit: unit,
      draws: weighted,
    },
    warnings: warningsAbout(smoothed),
  };
}
