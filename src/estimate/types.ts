import type { BackendName } from "../backend/backend.ts";
import type { Preset } from "../filter/calibration.ts";
import type { EngineName, SeriesOptions } from "../filter/types.ts";
import type { SvModel } from "../model/model.ts";

export type FitMethod = "ml" | "moments";

export interface FitProgress {
  /** What the fit is working on, in a few words. */
  readonly stage: string;
  /** The passes over the series so far. A default fit takes a few hundred. */
  readonly evaluations: number;
  /** Where the stage has a fixed length: its returns or its draws so far, and in all. */
  readonly done?: number;
  readonly total?: number;
}

type HeldOrFitted = {
  readonly [Name in Exclude<keyof SvModel, "leverage" | "mean" | "realizedScale">]?: number | "fit";
};

/** A parameter that is given as a number is held at that value, and "fit" estimates it. */
export interface FitOptions extends HeldOrFitted, SeriesOptions {
  /** Default "paper". "auto" fits every part of the model that the data allow, with weak priors. Other options override it. */
  readonly preset?: Preset;
  /** The rate of calibration, which the fit records for its forecasts. Default 0, or 0.015 with the auto preset. */
  readonly calibration?: number;
  /** The number of draws from the posterior, from 50 to 100,000. Default: none. */
  readonly draws?: number;
  /** The seed of those draws. Default 0. */
  readonly seed?: number;
  /** "none" keeps the auto preset from using the realized measure. */
  readonly realizedScale?: number | "fit" | "none";
  /** "fit" estimates it, and "auto" does so if BIC prefers that. Default 0. */
  readonly leverage?: number | "fit" | "auto";
  /** "sample" takes the returns' mean. Default 0. */
  readonly mean?: number | "fit" | "sample";
  /** Default "ml", or "moments" if `lags` is given. */
  readonly method?: FitMethod;
  /** For the method of moments. */
  readonly lags?: number;
  /** The engine that gives the final log-likelihood. Default "pole-zero". */
  readonly engine?: EngineName;
  /** That engine's tolerance. */
  readonly tolerance?: number;
  readonly backend?: BackendName;
  readonly onProgress?: (progress: FitProgress) => void;
  /** Once it is aborted, the fit throws its reason. */
  readonly signal?: AbortSignal;
}

export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

/** One value for each parameter; null where it is held, on a bound, a whole number, or not determined. */
export type PerParameter<Value> = { readonly [Name in keyof SvModel]: Value | null };

export interface Covariance {
  /** The names of the rows and columns. */
  readonly parameters: (keyof SvModel)[];
  readonly matrix: number[][];
}

/** What an estimator finds, before the filter has run at its model. */
export interface Estimate {
  readonly model: SvModel;
  readonly method: FitMethod;
  /** For the method of moments. */
  readonly lags: number | null;
  /** Whether the search ended at an optimum, perhaps on a bound. If not, `warnings` says so. */
  readonly converged: boolean;
  /** The parameters that came from the data. */
  readonly estimated: (keyof SvModel)[];
  /** The number of returns that are not missing. */
  readonly observations: number;
  readonly standardErrors: PerParameter<number>;
  /** At 95%. */
  readonly confidenceIntervals: PerParameter<Interval>;
  readonly covariance: Covariance | null;
  /** With leverage "auto": by how much leverage lowers the BIC. It is used if this is positive. */
  readonly leverageBicGain: number | null;
  readonly warnings: string[];
}

/** The Bayesian posterior under the auto preset's priors. A parameter that is held has no spread. */
export interface Posterior {
  readonly mean: SvModel;
  readonly standardDeviation: { readonly [Name in keyof SvModel]: number };
  /** Central, at 95%. */
  readonly intervals: { readonly [Name in keyof SvModel]: Interval };
  /** The number of independent draws that these are worth. */
  readonly effectiveSampleSize: number;
  /** The shape of the weights' tail. Above 0.7 they cannot be trusted. */
  readonly paretoShape: number;
  readonly seed: number;
  /** The returns' typical size, which is the unit of the priors of psi and the mean. */
  readonly priorUnit: number;
  /** The weights add up to 1. */
  readonly draws: { readonly model: SvModel; readonly weight: number }[];
}

/** Plain data, whose JSON `readFit` opens again. */
export interface Fit extends Estimate {
  readonly format: "ratvol-fit";
  /** 2 if the fit has a part that version 1 cannot hold. */
  readonly version: 1 | 2;
  /** In version 2. With "auto", the model is the mode of the posterior, and the standard errors are its curvature's. */
  readonly preset?: Preset;
  /** In version 2: the rate of calibration that goes with the model. */
  readonly calibration?: number;
  /** From the filter, at the model. */
  readonly logLikelihood: number;
  readonly aic: number;
  readonly bic: number;
  /** The periods in which a shock to the state halves. */
  readonly halfLife: number;
  /** With the option `draws`. */
  readonly posterior?: Posterior;
}
