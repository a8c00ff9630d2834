// The filter for Y = c X + U.

import type { Carried } from "../model/feedback.ts";
import { linearLikelihood } from "../model/likelihood.ts";
import { type LinearModel, type LinearObservation, linearProcessOf } from "../model/linear-model.ts";
import type { Evidence } from "../model/observation.ts";
import { partsOf } from "../rational/distribution.ts";
import { unresolvedPole } from "../rational/range.ts";
import type { Belief } from "./belief.ts";
import { settingsFrom } from "./options.ts";
import { Recursion, type Trace } from "./recursion.ts";
import type { FilterOptions, LinearForecast, LinearStep, OnlineLinearFilter, StateStep } from "./types.ts";
import type { StepLabel } from "./warnings.ts";

export class LinearFilter
  extends Recursion<LinearObservation, LinearStep, LinearForecast>
  implements OnlineLinearFilter
{
  readonly model: LinearModel;

  constructor(model: LinearModel, options: FilterOptions, label: StepLabel) {
    super(linearProcessOf(model), settingsFrom(options, model), label);
    this.model = model;
  }

  update(y: number): LinearStep {
    return this.step(y, 0);
  }

  protected evidence({ c, noise }: LinearObservation, y: number): Evidence | undefined {
    if (Number.isNaN(y)) return undefined;
    const likelihood = linearLikelihood(c, partsOf(noise).form, y);
    if (!unresolvedPole(likelihood)) return { y, realized: 0, factor: 1, ofReturn: () => likelihood };
    throw new RangeError(
      `the observation at ${this.label(this.steps)}, ${y}, is so large that the noise is lost in its rounding; subtract a level, or mark it as missing`,
    );
  }

  protected carriedPast(): Carried {
    return this.carried;
  }

  protected forecast({ c, noise }: LinearObservation, predicted: Belief): LinearForecast {
    const { mean, variance } = c === 0 ? { mean: 0, variance: 0 } : predicted.meanAndVariance();
    return {
      mean: mean === Infinity ? Infinity : c * mean + noise.mean,
      standardDeviation: Math.sqrt(c * c * variance + noise.variance),
    };
  }

  protected describe({ filtered }: Trace<LinearObservation>, forecast: LinearForecast, state: StateStep): LinearStep {
    const row: LinearStep = { ...state, expectedObservation: forecast.mean };
    const { band } = this.settings;
    if (band !== undefined) {
      row.stateLower = filtered.density.quantile((1 - band) / 2);
      row.stateUpper = filtered.density.quantile((1 + band) / 2);
    }
    return row;
  }
}
