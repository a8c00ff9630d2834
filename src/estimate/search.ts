// The search for the most likely model, on a coarse grid. It takes dofU as a real number, and then rounds it.
import { type Resolution, resolutionFor } from "../filter/grid/design.ts";
import { DEFAULT_TOLERANCE } from "../filter/options.ts";
import { addedPoles, MAX_ADDED_POLES, type SvModel, withoutFeedback } from "../model/model.ts";
import { type Evaluation, evaluate, type Goal, type Point } from "../optimize/maximize.ts";
import type { Pausing } from "../pausing.ts";
import {
  type Candidate,
  holding,
  maximizeFrom,
  modelAt,
  objectiveOf,
  type Problem,
  pointOf,
  startingModel,
} from "./problem.ts";

/** Without priors, the likelihood is too flat beyond 15 to tell neighbours apart. */
const DOF_CHOICES: readonly number[] = [1, 3, 5, 7, 9, 11, 13, 15, 21, 31];

/** Within about a tenth of the log-likelihood, and far closer in its differences, at a fifth of the filter's cost. */
export const COARSE: Resolution = { aliasing: 1e-2, negligible: 1e-8 };
const FINE = resolutionFor(DEFAULT_TOLERANCE);
/** The coarse grid serves to the end if its log-likelihood is this near to the fine one's. */
const CLOSE_ENOUGH = 0.5;
const FIRST_DOF = 8;
const HEAVY_DOF = 3;
/** One search may start from the best point of each group of values of a. */
const STARTING_AS = [
  [0.97, 0.995],
  [0.85, 0.5],
  [0, -0.7],
];
/** The standard deviations of sigma X to start from. */
const STARTING_SPREADS = [0.6, 1.3, 3];
/** A start that is further behind the leader than this, and this much for each return, would not catch it. */
const OUT_OF_REACH = { fixed: 40, perReturn: 0.015 };
/** A search that is this far behind, even with the most that it could still gain, is given up. */
const HOPELESS = 1;
const ROUGH: Goal = { precision: 0.05 };
export const CLOSE: Goal = { precision: 0.003 };
/** A search this near to where an earlier one has been, in every coordinate, would only follow it. */
const SAME_TRAIL = 0.35;
/** What is left to gain is seldom more than this many times what a quadratic says. */
const OPTIMISM = 10;

function best<Item extends { value: number }>(items: readonly Item[]): Item {
  return items.reduce((leader, item) => (item.value > leader.value ? item : leader));
}

function* candidateAt(problem: Problem, model: SvModel): Pausing<Candidate> {
  const point = pointOf(problem, model);
  return { model: modelAt(problem, point), value: (yield* evaluate(objectiveOf(problem, COARSE), point)).value };
}

/** The best point of each group of values of a, from the best down. */
function* scatteredStarts(problem: Problem): Pausing<Candidate[]> {
  const { free, base } = problem;
  // A held leverage adds its own variance to the state's noise.
  const noise = 1 + base.leverage ** 2;
  const startAt = (a: number, spread: number): Pausing<Candidate> =>
    // The median of V is 1.1, and that of |U| near 0.6.
    candidateAt(problem, {
      ...startingModel(problem),
      a,
      sigma: spread * Math.sqrt((1 - a * a) / noise),
      psi: 1.5,
      dofU: FIRST_DOF,
    });
  const groups = free.includes("a") ? STARTING_AS : [[base.a]];
  const trials = [];
  for (const spread of free.includes("sigma") ? STARTING_SPREADS : [1])
    trials.push({ spread, ...(yield* startAt(groups[0][0], spread)) });
  const first = best(trials);
  const starts: Candidate[] = [];
  for (const group of groups) {
    const own = [];
    for (const a of group) own.push(a === groups[0][0] ? first : yield* startAt(a, first.spread));
    starts.push(best(own));
  }
  return starts.sort((one, other) => other.value - one.value);
}

/** The rough optima of searches that keep off each other's trails, and stop if they cannot catch the leader. */
function* explore(problem: Problem): Pausing<Candidate[]> {
  yield { stage: "starting points" };
  const starts = yield* scatteredStarts(problem);
  // An outlier is either heavy noise or a brief burst of volatility, and each has its own optimum.
  if (problem.free.includes("dofU")) starts.push(yield* candidateAt(problem, { ...starts[0].model, dofU: HEAVY_DOF }));
  const reach = OUT_OF_REACH.fixed + OUT_OF_REACH.perReturn * problem.observations.returns.length;
  const optima: Candidate[] = [];
  const visited: Point[] = [];
  for (const start of starts) {
    const toBeat = optima.length > 0 ? best(optima).value : -Infinity;
    if (start.value < toBeat - reach) continue;
    const earlier = [...visited];
    let isGivenUp = false;
    const givesUp = ({ point, value }: Evaluation, gain: number): boolean => {
      visited.push(point);
      const hasJoined = earlier.some((other) => other.every((part, k) => Math.abs(part - point[k]) < SAME_TRAIL));
      isGivenUp = value < toBeat && (hasJoined || value + OPTIMISM * gain < toBeat - HOPELESS);
      return isGivenUp;
    };
    const optimum = yield* maximizeFrom(problem, COARSE, start, { ...ROUGH, givesUp });
    visited.push(pointOf(problem, optimum.model));
    if (!isGivenUp) optima.push(optimum);
  }
  return optima;
}

/** The whole numbers to try for a real dofU, the nearest first. */
function choicesNear({ base, free, usesPriors }: Problem, dofU: number): number[] {
  const fits = (choice: number): boolean =>
    addedPoles({ ...base, dofU: choice, skew: free.includes("skew") ? 1 : base.skew }) <= MAX_ADDED_POLES;
  const nearest = 2 * Math.round((dofU - 1) / 2) + 1;
  if (usesPriors && fits(nearest)) return [nearest];
  const choices = DOF_CHOICES.filter((choice) => fits(choice) && (choice > 1 || !(base.skew || free.includes("skew"))));
  // On its bound of 3, the search may want Cauchy noise.
  const above = Math.max(
    0,
    choices.findLastIndex((choice) => choice < dofU - 1e-6),
  );
  return choices.slice(above, above + 2).sort((one, other) => Math.abs(one - dofU) - Math.abs(other - dofU));
}

/** The best model with a whole dofU near a rough optimum, if that may beat the `leader`. */
function* finish(problem: Problem, rough: Candidate, leader?: Candidate): Pausing<Candidate> {
  const optima = leader ? [leader] : [];
  for (const dofU of problem.free.includes("dofU") ? choicesNear(problem, rough.model.dofU) : [problem.base.dofU]) {
    yield { stage: `dofU ${dofU}` };
    const toBeat = optima.length > 0 ? best(optima).value : -Infinity;
    const givesUp: Goal["givesUp"] = ({ value }, gain) => value + 3 * gain < toBeat;
    optima.push(yield* maximizeFrom(holding(problem, { dofU }), COARSE, rough, { ...CLOSE, givesUp }));
  }
  return best(optima);
}

/** The most likely model near `guess`. */
export function* searchFrom(problem: Problem, guess: Omit<Candidate, "value">): Pausing<Candidate> {
  return yield* finish(problem, yield* maximizeFrom(problem, COARSE, guess, ROUGH));
}

/** The most likely model. With priors, one start is enough. */
export function* search(problem: Problem): Pausing<Candidate> {
  if (problem.usesPriors) return yield* searchFrom(problem, { model: startingModel(problem) });
  const [first, ...others] = (yield* explore(problem)).sort((one, other) => other.value - one.value);
  let leader = yield* finish(problem, first);
  for (const other of others) if (other.value > leader.value - HOPELESS) leader = yield* finish(problem, other, leader);
  return leader;
}

/** The grid that will do near an optimum of the coarse one, and by how much the fine grid's log-likelihood exceeds that grid's. */
export function* resolutionNear(
  problem: Problem,
  { model, value }: Candidate,
): Pausing<{ resolution: Resolution; gap: number }> {
  const gap = (yield* evaluate(objectiveOf(problem, FINE), pointOf(problem, model))).value - value;
  return Math.abs(gap) < CLOSE_ENOUGH ? { resolution: COARSE, gap } : { resolution: FINE, gap: 0 };
}

/** The best log-likelihood with a constant volatility. */
export function* constantVolatility(problem: Problem, { model }: Candidate): Pausing<number> {
  const base = { ...withoutFeedback(model), a: 0, sigma: 1e-3 };
  return (yield* maximizeFrom({ ...problem, base, free: ["psi"] }, COARSE, { model: { ...base, psi: 1.5 } }, ROUGH))
    .value;
}
