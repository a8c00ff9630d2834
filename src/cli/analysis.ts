// From a command's file and flags to an analysis, with its progress on a terminal.
import { type Analysis, analyze, carryOn } from "../analysis/analysis.ts";
import { type Habits, type Plan, planOf } from "../analysis/plan.ts";
import { resumableText, type Seen } from "../analysis/resume.ts";
import { checkThreads } from "../batch/threads.ts";
import type { Fit } from "../estimate/types.ts";
import type { Collector } from "../filter/run.ts";
import type { VolatilityFilter } from "../filter/volatility-filter.ts";
import type { Series } from "../io/types.ts";
import { withFlagNames } from "./flag-names.ts";
import type { AnalysisFlags } from "./flags.ts";
import { loadSeries } from "./input.ts";
import { loadSavedFit, optionsFrom } from "./parameters.ts";
import { runWithProgress } from "./progress.ts";
import { resume } from "./resume.ts";
import { checkWritable, saveFile } from "./save.ts";

export type FileAnalysis<Kept = unknown> = Analysis<Kept, Series> & { readonly seen?: Seen };

/** How a command differs from the others. */
export interface Recipe<Kept> extends Habits {
  /** It is called before the fit, and refuses a series that would fail only afterwards. */
  readonly collector: (series: Series) => Collector<VolatilityFilter, Kept>;
  /** Whether --band is for every step. */
  readonly keepsBands?: boolean;
}

/** Checks the flags before any price file is read. A saved fit may apply otherwise to a book, whose plan `planFor` gives. */
export async function planFrom(
  flags: AnalysisFlags,
  recipe: Omit<Recipe<unknown>, "collector">,
): Promise<{ plan: Plan; savedFit: Fit | undefined; planFor: (series: Series) => Plan }> {
  if (flags.threads !== undefined) checkThreads(flags.threads);
  if (flags.draws && flags.resume !== undefined)
    throw new Error("--draws needs a fit of the whole series, so it does not go with --resume");
  const savedFit = await loadSavedFit(flags);
  const band = recipe.keepsBands ? flags.band : undefined;
  const planFor = (series?: Series): Plan => {
    const plan = planOf(optionsFrom(flags, savedFit, series), recipe);
    return { ...plan, filterOptions: { ...plan.filterOptions, band } };
  };
  return { plan: planFor(), savedFit, planFor };
}

export function withWarnings<Known extends Analysis>(analysis: Known, more: readonly string[] = []): Known {
  return { ...analysis, warnings: [...analysis.warnings, ...more].map(withFlagNames) };
}

export async function analyzeFile<Kept>(
  file: string,
  flags: AnalysisFlags,
  recipe: Recipe<Kept>,
): Promise<FileAnalysis<Kept>> {
  if (flags.save !== undefined) await checkWritable(flags.save, [file, flags.model]);
  const { plan } = await planFrom(flags, recipe);
  const series = await loadSeries(file, flags);
  const collect = recipe.collector(series);
  if (flags.resume === undefined) return withWarnings(await runWithProgress(analyze(series, plan, collect), flags));
  const resumed = await resume(flags.resume, series, flags, plan.filterOptions.band);
  return withWarnings({ ...(await runWithProgress(carryOn(series, resumed, collect))), seen: resumed.seen });
}

/** Last of all, so that a run that is stopped before it has printed its rows can be repeated. */
export async function saveIfAsked(analysis: FileAnalysis, { save }: AnalysisFlags): Promise<void> {
  if (save !== undefined) await saveFile(save, `${resumableText(analysis, analysis.seen)}\n`);
}
