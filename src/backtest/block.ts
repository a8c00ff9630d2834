// One block of a backtest: every model's fit to one window, and its forecasts up to the next fit. No block needs another.
import { analyze, chooseModel, type KnownSeries, labelOf } from "../analysis/analysis.ts";
import { givenPlan, type Plan } from "../analysis/plan.ts";
import { observedReturns } from "../estimate/sample.ts";
import { sliceOf } from "../filter/run.ts";
import type { Risk } from "../model/return-distribution.ts";
import type { Job, Pausing } from "../pausing.ts";
import { type Baseline, egarch, ewma, garch, gjr, meanSquare, toLogDensities } from "./baselines.ts";
import { backcast, fitEgarch, fitGarch, fitGjr } from "./fit-baselines.ts";
import { MODEL_LABELS, type ModelName, type Refit } from "./types.ts";

export interface BlockTask {
  readonly series: KnownSeries;
  readonly plan: Plan;
  /** The window is from `start` to before `end`, and the forecasts go on to before `stop`. */
  readonly start: number;
  readonly end: number;
  readonly stop: number;
  readonly level: number;
}

/** One forecast, before any calibration. */
export interface PlainForecast extends Risk {
  readonly logDensity: number;
}

/** Every model's parameters, and the variances that start the baselines. */
export interface BlockFit {
  readonly refit: Refit;
  readonly size: number;
  readonly backcast: number;
}

export interface Block extends BlockFit {
  readonly forecasts: Partial<Record<ModelName, PlainForecast[]>>;
  /** The filter's warnings, and the mass that its grid left out. */
  readonly warnings: string[];
  readonly missed: number;
}

function* fitAll({ series, plan, start, end }: BlockTask): Pausing<BlockFit> {
  const training = sliceOf(series, start, end);
  observedReturns(training.returns);
  const { model, search } = yield* chooseModel(training, plan);
  const fits = {
    garch: yield* fitGarch(training, model.mean),
    gjr: yield* fitGjr(training),
    egarch: yield* fitEgarch(training, false),
    ...(series.realized && { egarchRange: yield* fitEgarch(training, true) }),
  };
  const entries = Object.entries(fits);
  const stalled = entries.filter(([, { converged }]) => !converged).map(([name]) => MODEL_LABELS[name as ModelName]);
  const warnings = [
    ...(search?.estimate.warnings ?? []),
    ...stalled.map((label) => `The ${label} fit did not converge.`),
  ];
  const parameters = Object.fromEntries(entries.map(([name, fit]) => [name, fit.parameters]));
  return {
    refit: { start, end, model, ...parameters, warnings } as Refit,
    size: meanSquare(training.returns, model.mean),
    backcast: backcast(training),
  };
}

function baselinesOf({ refit, size, backcast }: BlockFit): Partial<Record<ModelName, Baseline>> {
  return {
    ewma: ewma(refit.model.mean, size),
    garch: garch(refit.garch, refit.model.mean, size),
    gjr: gjr(refit.gjr, backcast),
    egarch: egarch(refit.egarch, backcast),
    ...(refit.egarchRange && { egarchRange: egarch(refit.egarchRange, backcast) }),
  };
}

export function* forecastBlock({ series, plan, start, end, stop, level }: BlockTask, fit: BlockFit): Pausing<Block> {
  const seen = sliceOf(series, start, stop);
  const first = end - start;
  const label = labelOf(series);
  const { kept, filter } = yield* analyze(
    seen,
    givenPlan(plan, fit.refit.model),
    ({ logDensity }, filter, t) => (t < first ? undefined : { ...filter.lastForecast().risk(level), logDensity }),
    (step) => label(start + step),
  );
  const forecasts: Block["forecasts"] = { ratvol: kept };
  for (const [name, baseline] of Object.entries(baselinesOf(fit))) {
    const deviations = baseline.deviations(seen).slice(first);
    const logDensities = toLogDensities(baseline, seen.returns.slice(first), deviations);
    const { valueAtRisk, expectedShortfall } = baseline.noise.risk(level);
    forecasts[name as ModelName] = deviations.map((deviation, t) => ({
      valueAtRisk: deviation * valueAtRisk - baseline.mean,
      expectedShortfall: deviation * expectedShortfall - baseline.mean,
      logDensity: logDensities[t],
    }));
  }
  return { ...fit, forecasts, warnings: filter.warnings, missed: filter.lastForecast().missed };
}

/** A window that cannot be fitted gives the reason instead. */
export const BLOCK_JOB: Job<BlockTask, Block | string> = {
  stage: "backtesting",
  sizeOf: ({ end, stop }) => stop - end,
  stepsOf: ({ plan, start, stop }) => (plan.fits ? 200 : 50) * (stop - start),
  *run(task) {
    let fit: BlockFit;
    try {
      fit = yield* fitAll(task);
    } catch (cause) {
      if (cause instanceof RangeError) return cause.message;
      throw cause;
    }
    return yield* forecastBlock(task, fit);
  },
};
