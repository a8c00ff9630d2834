// The search for the most likely model, on the grid engine.

import type { Backend } from "../backend/backend.ts";
import { type Resolution, resolutionFor, runOnGrid } from "../filter/grid-design.ts";
import { DEFAULT_TOLERANCE } from "../filter/options.ts";
import { addedPoles, MAX_ADDED_POLES, type SvModel } from "../model/model.ts";
import { COORDINATES } from "./coordinates.ts";
import { type Peak, polish } from "./curvature.ts";
import { type Evaluation, evaluate, type Goal, maximize, type Objective, type Point, type Summit } from "./maximize.ts";
import type { Pausing } from "./pausing.ts";

export interface Problem {
  readonly backend: Backend;
  /** Without their mean, in units of their typical size. */
  readonly returns: readonly number[];
  /** It gives dofW and the degree. */
  readonly shape: SvModel;
  readonly held: Partial<SvModel>;
  /** Told when a new part of the search begins. */
  readonly onStage: (stage: string) => void;
}

/** The best model with one dofU. */
export interface Candidate extends Summit {
  readonly dofU: number;
}

const DOF_CHOICES: readonly number[] = [1, 3, 5, 7, 9, 11, 13, 15, 21, 31];

/** Within a few tenths of the log-likelihood, and far closer in its differences, at a third of the cost. */
const COARSE: Resolution = { aliasing: 2e-3, negligible: 1e-9 };
const FINE = resolutionFor(DEFAULT_TOLERANCE);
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
/** A search that is still this far behind after a rough climb is given up. */
const HOPELESS = 3;
const ROUGH = 0.3;
const CLOSE: Goal = { precision: 0.005 };
/** A climb this near to where an earlier one has been, in every coordinate, would only follow it. */
const SAME_TRAIL = 0.35;
/** What is left to gain is seldom more than this many times what a quadratic says. */
const OPTIMISM = 10;
/** The walk through dofU goes on until the log-likelihood is this far below the best. */
const DROP = 0.5;

export function modelAt({ shape, held }: Problem, dofU: number, point: Point): SvModel {
  const [a, sigma, psi, leverage] = COORDINATES.map(({ name, back }, k) => held[name] ?? back(point[k]));
  return { ...shape, a, sigma, psi, leverage, dofU, mean: 0 };
}

function objectiveOf(problem: Problem, dofU: number, resolution: Resolution): Objective {
  const [lower, upper] = [0, 1].map((side) =>
    COORDINATES.map(({ name, of, bounds }) => of(problem.held[name] ?? bounds[side])),
  );
  return {
    terms: (point) =>
      runOnGrid(problem.backend, modelAt(problem, dofU, point), problem.returns, resolution).logDensities,
    lower,
    upper,
  };
}

function best<Item extends { value: number }>(items: readonly Item[]): Item {
  return items.reduce((leader, item) => (item.value > leader.value ? item : leader));
}

function* climb(
  problem: Problem,
  dofU: number,
  start: { point: Point; widths?: Point },
  goal: Goal,
): Pausing<Candidate> {
  return { ...(yield* maximize(objectiveOf(problem, dofU, COARSE), start, goal)), dofU };
}

function startingPoint({ held }: Problem, a: number, spread: number): Point {
  const sigma = spread * Math.sqrt(1 - (held.a ?? a) ** 2);
  // The median of V is 1.1, and that of |U| near 0.6.
  const start = { a, sigma: Math.max(sigma, COORDINATES[1].bounds[0]), psi: 1.5, leverage: 0 };
  return COORDINATES.map(({ name, of }) => of(held[name] ?? start[name]));
}

/** Rough climbs from scattered starts. They keep off the trails of each other, and stop if they cannot catch the `leader`. */
function* explore(problem: Problem, dofU: number, leader?: Candidate): Pausing<Candidate[]> {
  const { held } = problem;
  const objective = objectiveOf(problem, dofU, COARSE);
  const summits: Candidate[] = [];
  const visited: Point[] = leader?.dofU === dofU ? [leader.point] : [];
  for (const group of held.a === undefined ? STARTING_AS : [[held.a]]) {
    const starts = [];
    for (const a of group) {
      for (const spread of held.sigma === undefined ? STARTING_SPREADS : [1])
        starts.push(yield* evaluate(objective, startingPoint(problem, a, spread)));
    }
    const earlier = [...visited];
    let hasJoined = false;
    const givesUp = ({ point, value }: Evaluation, gain: number): boolean => {
      visited.push(point);
      hasJoined = earlier.some((other) => other.every((part, k) => Math.abs(part - point[k]) < SAME_TRAIL));
      return hasJoined || (leader !== undefined && value + OPTIMISM * gain < leader.value - HOPELESS);
    };
    const summit = yield* climb(problem, dofU, best(starts), { precision: ROUGH, givesUp });
    visited.push(summit.point);
    if (!hasJoined) summits.push(summit);
  }
  return summits;
}

function isSameHill(first: Summit, second: Summit): boolean {
  return Math.abs(first.point[0] - second.point[0]) < 0.3;
}

/** Climbs to the top from each rough summit that may win, unless a better one is on its hill. */
function* refine(problem: Problem, rough: readonly Candidate[], leader?: Candidate): Pausing<Candidate> {
  const summits = leader ? [leader] : [];
  for (const start of rough.toSorted((first, second) => second.value - first.value)) {
    const isBeaten = summits.some(
      (other) =>
        other.value > start.value + HOPELESS ||
        (other.value > start.value && other.dofU === start.dofU && isSameHill(other, start)),
    );
    if (!isBeaten) summits.push(yield* climb(problem, start.dofU, start, CLOSE));
  }
  return best(summits);
}

function dofChoices({ held, shape }: Problem): number[] {
  return held.dofU === undefined
    ? DOF_CHOICES.filter((dofU) => addedPoles({ ...shape, dofU }) <= MAX_ADDED_POLES)
    : [held.dofU];
}

/** Tries lighter and heavier tails, each from its neighbour's summit, for as long as they gain or keep up. */
function* walkDofs(problem: Problem, start: Candidate): Pausing<Candidate> {
  const choices = dofChoices(problem);
  let leader = start;
  for (const way of [1, -1]) {
    for (let k = choices.indexOf(start.dofU) + way, last = start; k in choices; k += way) {
      problem.onStage(`dofU ${choices[k]}`);
      const toBeat = Math.min(leader.value - DROP, last.value);
      last = yield* climb(problem, choices[k], last, {
        ...CLOSE,
        givesUp: ({ value }, gain) => value + OPTIMISM * gain < toBeat,
      });
      leader = best([leader, last]);
      if (!(last.value > toBeat)) break;
    }
  }
  return leader;
}

/** The most likely model on the coarse grid. `guess`, the best of a narrower search, replaces the scattered starts. */
export function* search(problem: Problem, guess?: Candidate): Pausing<Candidate> {
  const firstDof = guess?.dofU ?? problem.held.dofU ?? FIRST_DOF;
  problem.onStage(guess ? "leverage" : "starting points");
  const first = guess
    ? yield* climb(problem, firstDof, guess, CLOSE)
    : yield* refine(problem, yield* explore(problem, firstDof));
  let leader = yield* walkDofs(problem, first);
  if (guess || problem.held.dofU !== undefined) return leader;
  // Other tails may have their best on another hill. An outlier is either heavy noise or a brief burst of volatility.
  for (const dofU of new Set([leader.dofU, HEAVY_DOF].filter((other) => other !== firstDof))) {
    problem.onStage("starting points");
    const rough = yield* explore(problem, dofU, leader);
    const other = yield* refine(problem, rough, leader);
    if (other !== leader) leader = yield* walkDofs(problem, other);
  }
  return leader;
}

/** The maximum near a candidate on the fine grid, with its covariance. */
export function finish(problem: Problem, candidate: Candidate): Pausing<Peak> {
  problem.onStage("standard errors");
  return polish(objectiveOf(problem, candidate.dofU, FINE), candidate);
}

/** The best log-likelihood with a constant volatility, on the coarse grid. */
export function* constantVolatility(problem: Problem, dofU: number): Pausing<number> {
  const held = { a: 0, sigma: COORDINATES[1].bounds[0], leverage: 0 };
  const constant = { ...problem, held };
  return (yield* climb(constant, dofU, { point: startingPoint(constant, 0, 0) }, CLOSE)).value;
}
