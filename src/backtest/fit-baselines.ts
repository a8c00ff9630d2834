// The baselines by maximum likelihood. Each has coordinates in which its constraints are plain bounds, in any unit.
import type { Observations } from "../filter/run.ts";
import { maximize, type Point } from "../optimize/maximize.ts";
import { identity } from "../optimize/small-matrices.ts";
import type { Pausing } from "../pausing.ts";
import {
  type AsymmetricParameters,
  type Baseline,
  type EgarchParameters,
  egarch,
  type GarchParameters,
  garch,
  gjr,
  meanSquare,
} from "./baselines.ts";
import type { SkewedT } from "./skewed-t.ts";

export interface BaselineFit<Parameters> {
  readonly parameters: Parameters;
  readonly converged: boolean;
}

/** For each coordinate: its bounds, and its value at a persistent start and at a brief one. */
type Coordinates = readonly (readonly [lower: number, upper: number, persistent: number, brief: number])[];

const PRECISION = 2e-3;
/** The brief start is given up if even this many times what a quadratic promises would not catch the persistent one. */
const OPTIMISM = 4;
/** A term of the objective is a run of at most so many returns, as long as enough terms are left to tell the curvature. */
const LONGEST_RUN = 8;
const FEWEST_TERMS = 250;
/** The first variance is that of so many returns. */
const BACKCAST = 75;

/** The mean over the returns' deviation, log(dof - 2), and the skew. */
const SKEWED_NOISE: Coordinates = [
  [-2, 2, 0, 0],
  [-3, 5.7, 1.8, 1.8],
  [-0.9, 0.9, 0, 0],
];

function* fitBy<Parameters>(
  training: Observations,
  coordinates: Coordinates,
  parametersAt: (point: Point) => Parameters,
  baselineOf: (parameters: Parameters) => Baseline<SkewedT>,
): Pausing<BaselineFit<Parameters>> {
  const [lower, upper, persistent, brief] = [0, 1, 2, 3].map((k) => coordinates.map((row) => row[k]));
  const run = Math.min(LONGEST_RUN, Math.ceil(training.returns.length / FEWEST_TERMS));
  const terms = (point: Point): number[] => {
    const baseline = baselineOf(parametersAt(point));
    return baseline.noise.logLikelihoods(training.returns, baseline.mean, baseline.deviations(training), run);
  };
  const objective = { terms, lower, upper };
  const information = identity(lower.length, 1e4);
  const first = yield* maximize(objective, { point: persistent, information }, { precision: PRECISION });
  const givesUp = ({ value }: { value: number }, gain: number): boolean => value + OPTIMISM * gain < first.value;
  const second = yield* maximize(objective, { point: brief, information }, { precision: PRECISION, givesUp });
  const best = second.value > first.value + 0.01 ? second : first;
  return { parameters: parametersAt(best.point), converged: best.converged };
}

/** The variance at which GJR-GARCH and EGARCH start. */
export function backcast({ returns }: Observations): number {
  return meanSquare(returns.slice(0, BACKCAST)) || meanSquare(returns);
}

export function fitGarch(training: Observations, mean: number): Pausing<BaselineFit<GarchParameters>> {
  const size = meanSquare(training.returns, mean);
  const logistic = (x: number): number => 1 / (1 + Math.exp(-x));
  const coordinates: Coordinates = [
    [-20, 3, -4, -1],
    [-5, 9, 4, 0.5],
    [-8, 5, -2.4, -1],
    [-3, 5, 1.7, 1.7],
  ];
  const parametersAt = ([logOmega, persistence, share, logDof]: Point): GarchParameters => ({
    omega: size * Math.exp(logOmega),
    alpha: logistic(persistence) * logistic(share),
    beta: logistic(persistence) * logistic(-share),
    dof: 2 + Math.exp(logDof),
  });
  return fitBy(training, coordinates, parametersAt, (parameters) => garch(parameters, mean, size));
}

export function fitGjr(training: Observations): Pausing<BaselineFit<AsymmetricParameters>> {
  const size = meanSquare(training.returns);
  const start = backcast(training);
  const coordinates: Coordinates = [
    ...SKEWED_NOISE,
    [-20, 2.3, -3.9, -1.6],
    [0, 1, 0.98, 0.8],
    [0, 1, 0.07, 0.2],
    [-1, 1, 0.4, 0],
  ];
  // The persistence is alpha + gamma / 2 + beta. News has a share in it, which leans towards falls by the asymmetry.
  const parametersAt = ([
    mean,
    logDof,
    skew,
    logOmega,
    persistence,
    share,
    asymmetry,
  ]: Point): AsymmetricParameters => ({
    mean: mean * Math.sqrt(size),
    omega: size * Math.exp(logOmega),
    alpha: persistence * share * (1 - asymmetry),
    gamma: 2 * persistence * share * asymmetry,
    beta: persistence * (1 - share),
    dof: 2 + Math.exp(logDof),
    skew,
  });
  return fitBy(training, coordinates, parametersAt, (parameters) => gjr(parameters, start));
}

export function fitEgarch(training: Observations, seesMeasure: boolean): Pausing<BaselineFit<EgarchParameters>> {
  const size = meanSquare(training.returns);
  const start = backcast(training);
  const hasMeasure = seesMeasure && training.realized?.some((r) => r > 0);
  // With less alpha and no measure, the recursion can run away out of sample.
  const coordinates: Coordinates = [
    ...SKEWED_NOISE,
    [-2, 2, 0, 0],
    [hasMeasure ? 0 : 0.03, 1, 0.12, 0.25],
    [-1, 1, -0.05, 0],
    [0, 0.999, 0.98, 0.8],
    ...(hasMeasure ? [[0, 2, 0.05, 0.05] as const] : []),
  ];
  const parametersAt = ([mean, logDof, skew, omega, alpha, gamma, beta, kappa = 0]: Point): EgarchParameters => ({
    mean: mean * Math.sqrt(size),
    omega: omega + (1 - beta) * Math.log(size),
    alpha,
    gamma,
    beta,
    kappa,
    dof: 2 + Math.exp(logDof),
    skew,
  });
  return fitBy(training, coordinates, parametersAt, (parameters) => egarch(parameters, start));
}
