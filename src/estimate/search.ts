// The search for the most likely model, on a coarse grid.
import type { Resolution } from "../filter/grid/design.ts";
import { addedPoles, MAX_ADDED_POLES, type SvModel } from "../model/model.ts";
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

const DOF_CHOICES: readonly number[] = [1, 3, 5, 7, 9, 11, 13, 15, 21, 31];

/** Within a few tenths of the log-likelihood, and far closer in its differences, at a third of the cost. */
const COARSE: Resolution = { aliasing: 2e-3, negligible: 1e-9 };
const FIRST_DOF = 7;
const HEAVY_DOF = 3;
/** One search starts from the best point of each group of values of a. */
const STARTING_AS = [
  [0.995, 0.97],
  [0.85, 0.5],
  [0, -0.7],
];
/** The standard deviations of sigma X to start from. */
const STARTING_SPREADS = [0.6, 1.3, 3];
/** A search that is still this far behind at a rough optimum is given up. */
const HOPELESS = 3;
const ROUGH = 0.3;
const CLOSE: Goal = { precision: 0.005 };
/** A search this near to where an earlier one has been, in every coordinate, would only follow it. */
const SAME_TRAIL = 0.35;
/** What is left to gain is seldom more than this many times what a quadratic says. */
const OPTIMISM = 10;
/** The walk through dofU goes on until the log-likelihood is this far below the best. */
const DROP = 0.5;

function best<Item extends { value: number }>(items: readonly Item[]): Item {
  return items.reduce((leader, item) => (item.value > leader.value ? item : leader));
}

function* startAt(problem: Problem, a: number, spread: number): Pausing<Candidate> {
  // The median of V is 1.1, and that of |U| near 0.6.
  const point = pointOf(problem, { ...startingModel(problem), a, sigma: spread * Math.sqrt(1 - a * a), psi: 1.5 });
  return { model: modelAt(problem, point), value: (yield* evaluate(objectiveOf(problem, COARSE), point)).value };
}

/** Rough optima from scattered starts. The searches keep off each other's trails, and stop if they cannot catch the `leader`. */
function* explore(problem: Problem, leader?: Candidate): Pausing<Candidate[]> {
  yield { stage: "starting points" };
  const { free, base } = problem;
  const optima: Candidate[] = [];
  const visited: Point[] = leader?.model.dofU === base.dofU ? [pointOf(problem, leader.model)] : [];
  for (const group of free.includes("a") ? STARTING_AS : [[base.a]]) {
    const starts = [];
    for (const a of group) {
      for (const spread of free.includes("sigma") ? STARTING_SPREADS : [1])
        starts.push(yield* startAt(problem, a, spread));
    }
    const earlier = [...visited];
    let hasJoined = false;
    const givesUp = ({ point, value }: Evaluation, gain: number): boolean => {
      visited.push(point);
      hasJoined = earlier.some((other) => other.every((part, k) => Math.abs(part - point[k]) < SAME_TRAIL));
      return hasJoined || (leader !== undefined && value + OPTIMISM * gain < leader.value - HOPELESS);
    };
    const optimum = yield* maximizeFrom(problem, COARSE, best(starts), { precision: ROUGH, givesUp });
    visited.push(pointOf(problem, optimum.model));
    if (!hasJoined) optima.push(optimum);
  }
  return optima;
}

function isSameMode(first: SvModel, second: SvModel): boolean {
  return first.dofU === second.dofU && Math.abs(Math.atanh(first.a) - Math.atanh(second.a)) < 0.3;
}

/** Finishes each rough optimum that may win, unless a better one has the same mode. */
function* refine(problem: Problem, leader?: Candidate): Pausing<Candidate> {
  const optima = leader ? [leader] : [];
  for (const start of (yield* explore(problem, leader)).toSorted((first, second) => second.value - first.value)) {
    const isBeaten = optima.some(
      ({ value, model }) => value > start.value + (isSameMode(model, start.model) ? 0 : HOPELESS),
    );
    if (!isBeaten) optima.push(yield* maximizeFrom(problem, COARSE, start, CLOSE));
  }
  return best(optima);
}

/** Tries lighter and heavier tails, each from its neighbour's optimum, for as long as they gain or keep up. */
function* walkDofs(problem: Problem, start: Candidate): Pausing<Candidate> {
  if (!problem.free.includes("dofU")) return start;
  const choices = DOF_CHOICES.filter((dofU) => addedPoles({ ...problem.base, dofU }) <= MAX_ADDED_POLES);
  let leader = start;
  for (const way of [1, -1]) {
    for (let k = choices.indexOf(start.model.dofU) + way, last = start; k in choices; k += way) {
      yield { stage: `dofU ${choices[k]}` };
      const toBeat = Math.min(leader.value - DROP, last.value);
      const givesUp: Goal["givesUp"] = ({ value }, gain) => value + OPTIMISM * gain < toBeat;
      last = yield* maximizeFrom(holding(problem, { dofU: choices[k] }), COARSE, last, { ...CLOSE, givesUp });
      leader = best([leader, last]);
      if (!(last.value > toBeat)) break;
    }
  }
  return leader;
}

/** The most likely model near `guess`, the best of a narrower search. */
export function* searchFrom(problem: Problem, guess: Candidate): Pausing<Candidate> {
  return yield* walkDofs(
    problem,
    yield* maximizeFrom(holding(problem, { dofU: guess.model.dofU }), COARSE, guess, CLOSE),
  );
}

/** The most likely model, from scattered starts. */
export function* search(problem: Problem): Pausing<Candidate> {
  if (!problem.free.includes("dofU")) return yield* refine(problem);
  let leader = yield* walkDofs(problem, yield* refine(holding(problem, { dofU: FIRST_DOF })));
  // Other tails may have their best at another mode. An outlier is either heavy noise or a brief burst of volatility.
  for (const dofU of new Set([leader.model.dofU, HEAVY_DOF].filter((other) => other !== FIRST_DOF))) {
    const other = yield* refine(holding(problem, { dofU }), leader);
    if (other !== leader) leader = yield* walkDofs(problem, other);
  }
  return leader;
}

/** The best log-likelihood with a constant volatility. */
export function* constantVolatility(problem: Problem, { model }: Candidate): Pausing<number> {
  const base = { ...model, a: 0, sigma: 1e-3, leverage: 0 };
  return (yield* maximizeFrom({ ...problem, base, free: ["psi"] }, COARSE, { model: { ...base, psi: 1.5 } }, CLOSE))
    .value;
}
