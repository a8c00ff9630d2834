// A forecast that is averaged over the draws of a posterior. Each draw has its own filter, on the grid.
import type { BackendName } from "../backend/backend.ts";
import { dot, sumOf } from "../dot.ts";
import type { Posterior } from "../estimate/types.ts";
import { snapshotOnGrid } from "../filter/grid/series.ts";
import type { Observations } from "../filter/run.ts";
import { returnDistribution, VolatilityFilter } from "../filter/volatility-filter.ts";
import { hasMomentWithFeedback } from "../model/feedback.ts";
import type { SvModel } from "../model/model.ts";
import type { Noise } from "../model/noise.ts";
import { type Component, ScaleMixture } from "../model/return-distribution.ts";
import { chunksOf, type Job, type Pausing, runTasks } from "../pausing.ts";
import { uniformNumbers } from "../random.ts";
import { weightedQuantiles } from "../weighted.ts";
import { calibrated, hasFeedback, levelFor } from "./figures.ts";
import { checkHorizon } from "./options.ts";
import { type Futures, simulateFutures } from "./paths.ts";
import { pooled } from "./steps.ts";
import { spreadOfSample, summedReturn, sumOfOne } from "./sum.ts";
import type { ForecastFigures, ForecastStep, HorizonOptions } from "./types.ts";
import { levelWarnings, missingMomentWarnings, simulationWarnings } from "./warnings.ts";

type Snapshot = ReturnType<VolatilityFilter["snapshot"]>;

interface FilterTask {
  readonly backend: BackendName;
  readonly observations: Observations;
  readonly models: readonly SvModel[];
}

interface Origin {
  readonly filter: VolatilityFilter;
  readonly weight: number;
}

const MODELS_PER_TASK = 20;
/** Draws with less weight than this share of the mean weight are left out. */
const NEGLIGIBLE = 1e-4;
/** Beyond the first step, the draws whose skews are this near share one noise. */
const SKEW_CELL = 0.05;

export const FILTER_JOB: Job<FilterTask, Snapshot[]> = {
  stage: "filtering each draw",
  sizeOf: ({ models }) => models.length,
  stepsOf: ({ models, observations }) => models.length * observations.returns.length,
  *run({ backend, observations, models }) {
    const snapshots: Snapshot[] = [];
    for (const model of models) {
      snapshots.push(snapshotOnGrid(new VolatilityFilter(model, { engine: "grid", backend }), observations));
      yield;
    }
    return snapshots;
  },
};

function* originsOf({ draws }: Posterior, observations: Observations, backend: BackendName): Pausing<Origin[]> {
  const kept = draws.filter(({ weight }) => weight * draws.length > NEGLIGIBLE);
  const total = sumOf(kept.map(({ weight }) => weight));
  const tasks = chunksOf(
    kept.map(({ model }) => model),
    MODELS_PER_TASK,
  ).map((models) => ({ backend, observations, models }));
  return (yield* runTasks(FILTER_JOB, tasks)).flat().map((snapshot, j) => {
    const filter = new VolatilityFilter(kept[j].model, { engine: "grid", backend });
    filter.restore(snapshot);
    return { filter, weight: kept[j].weight / total };
  });
}

function weighted(component: Component, weight: number): Component {
  return { ...component, masses: component.masses.map((mass) => weight * mass) };
}

function bandOf({ components }: ScaleMixture, band: number): Pick<ForecastStep, "volatilityLower" | "volatilityUpper"> {
  const [scales, masses] = (["scales", "masses"] as const).map((key) =>
    components.flatMap((component) => component[key]),
  );
  const [volatilityLower, volatilityUpper] = weightedQuantiles(scales, masses, [(1 - band) / 2, (1 + band) / 2]);
  return { volatilityLower, volatilityUpper };
}

function firstStep(origins: readonly Origin[], level: number, band: number): ForecastStep {
  const weights = origins.map(({ weight }) => weight);
  const average = (term: (filter: VolatilityFilter) => number): number =>
    dot(
      weights,
      origins.map(({ filter }) => term(filter)),
    );
  const own = origins.map(({ filter }) => returnDistribution(filter.belief, filter.nextObservation));
  const components = own.map((mixture, j) => weighted(mixture.components[0], weights[j]));
  const distribution = new ScaleMixture(
    components,
    own.every(({ hasMean }) => hasMean),
    dot(
      weights,
      own.map(({ missed }) => missed),
    ),
  );
  const centre = average((filter) => filter.nextObservation.centre);
  const variance = average(
    (filter) => filter.nextStep.standardDeviation ** 2 + (filter.nextObservation.centre - centre) ** 2,
  );
  return {
    stepsAhead: 1,
    volatility: average((filter) => filter.nextStep.volatility),
    ...bandOf(distribution, band),
    expectedAbsReturn: average((filter) => filter.nextStep.expectedAbsReturn),
    standardDeviation: Math.sqrt(variance),
    ...distribution.risk(level),
    standardErrors: null,
    distribution,
  };
}

/** The figures of a step whose points stand for this many paths. `model` says which moments exist. */
function laterStep(
  stepsAhead: number,
  components: Component[],
  model: SvModel,
  { level, band, paths }: Required<HorizonOptions>,
): ForecastStep {
  const distribution = new ScaleMixture(components, hasMomentWithFeedback(model, 1));
  const masses = components.flatMap((component) => component.masses);
  const measure = (
    power: number,
    term: (scale: number, centre: number, noise: Noise) => number,
  ): [value: number, error: number] => {
    const values = components.flatMap(({ scales, centres, noise }) =>
      scales.map((scale, j) => term(scale, (centres as number[])[j], noise)),
    );
    const value = dot(masses, values);
    if (!hasMomentWithFeedback(model, power) || value === Infinity) return [Infinity, Infinity];
    return [
      value,
      Math.sqrt(
        dot(
          masses,
          values.map((own) => (own - value) ** 2),
        ) / paths,
      ),
    ];
  };
  const [mean] = measure(0, (_, centre) => centre);
  const volatility = measure(1, (scale) => scale);
  const size = measure(1, (scale, _, noise) => scale * noise.density.absMoment(1));
  const variance = measure(2, (scale, centre, noise) => scale * scale * noise.density.moment(2) + (centre - mean) ** 2);
  const standardDeviation = Math.sqrt(variance[0]);
  const risk = distribution.risk(level);
  return {
    stepsAhead,
    volatility: volatility[0],
    ...bandOf(distribution, band),
    expectedAbsReturn: size[0],
    standardDeviation,
    ...risk,
    standardErrors: {
      volatility: volatility[1],
      expectedAbsReturn: size[1],
      standardDeviation: variance[1] / (2 * standardDeviation) || variance[1],
      ...distribution.riskErrors(level, risk.valueAtRisk, paths),
    },
    distribution,
  };
}

function joined(lists: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(sumOf(lists.map(({ length }) => length)));
  let at = 0;
  for (const list of lists) {
    whole.set(list, at);
    at += list.length;
  }
  return whole;
}

/** Each draw gets its share of the paths. The futures come in groups, each of one noise. */
function* simulateGroups(
  origins: readonly Origin[],
  { horizon, paths, seed }: Required<HorizonOptions>,
): Pausing<{ noise: Noise; futures: Futures[] }[]> {
  const uniform = uniformNumbers(seed);
  const groups = new Map<string, { noise: Noise; futures: Futures[] }>();
  let passed = 0;
  let done = 0;
  for (const { filter, weight } of origins) {
    yield { stage: "forecasting", done, total: paths };
    passed += weight;
    const own = Math.round(passed * paths) - done;
    if (own === 0) continue;
    done += own;
    const key = `${filter.model.dofU} ${Math.round((filter.model.skew ?? 0) / SKEW_CELL)}`;
    const group = groups.get(key) ?? { noise: filter.nextObservation.noise, futures: [] };
    groups.set(key, group);
    group.futures.push(simulateFutures(filter, filter.belief, { horizon, paths: own, keepsSteps: true }, uniform));
  }
  return [...groups.values()];
}

/** `main` is the filter at the fit's own model, which has seen the observations. The calibration is its own. */
export function* averagedForecast(
  main: VolatilityFilter,
  posterior: Posterior,
  observations: Observations,
  given: HorizonOptions,
): Pausing<ForecastFigures> {
  const options = checkHorizon({ ...given, level: levelFor(main, given.level) }, hasFeedback(main));
  const { horizon, level, band, paths, seed } = options;
  const origins = yield* originsOf(posterior, observations, main.backend);
  const rows = [firstStep(origins, level, band)];
  let sum = sumOfOne(rows[0]);
  if (horizon > 1) {
    const groups = yield* simulateGroups(origins, options);
    for (let h = 1; h < horizon; h++) {
      const components = groups.map(({ noise, futures }) => {
        const [scales, centres] = (["scales", "centres"] as const).map((key) =>
          joined(futures.map(({ steps }) => steps[h][key])),
        );
        return weighted(pooled(noise, { scales, centres }), scales.length / paths);
      });
      rows.push(laterStep(h + 1, components, main.model, options));
      yield;
    }
    const sums = joined(groups.flatMap(({ futures }) => futures.map((own) => own.sums)));
    const hasSpread = rows.every((row) => row.standardDeviation < Infinity);
    sum = summedReturn(rows, sums, level, hasSpread ? spreadOfSample(sums) : { value: Infinity, error: Infinity });
  }
  const figures = {
    horizon,
    level,
    band,
    rows,
    sum,
    simulation: horizon > 1 ? { paths, seed } : null,
    calibrationFactor: 1,
  };
  const warnings = [
    ...levelWarnings(level, (rows[0].distribution as ScaleMixture).missed),
    ...missingMomentWarnings(rows, () => main.nextObservation),
    ...simulationWarnings(figures),
  ];
  return calibrated({ ...figures, warnings, draws: posterior.draws.length }, main.calibrationFactor);
}
