// What a thread does for one series of a command's batch.
import { analyze } from "../../analysis/analysis.ts";
import type { Plan } from "../../analysis/plan.ts";
import type { Series } from "../../io/types.ts";
import { runToEnd } from "../../pausing.ts";
import { type FileAnalysis, type Recipe, withWarnings } from "../analysis.ts";
import { FILTER, filterResult } from "../filter.ts";
import { FIT, fitResult } from "../fit.ts";
import type { ForecastFlags } from "../flags.ts";
import { dated } from "../rows.ts";
import { SUMMARY, summaryResult } from "../summary.ts";

export const RECIPES = { summary: SUMMARY, fit: FIT, filter: FILTER };

export type BatchCommand = keyof typeof RECIPES;

export interface Task {
  readonly command: BatchCommand;
  readonly series: Series;
  readonly plan: Plan;
  readonly flags: ForecastFlags;
}

/** What the command prints for this series alone with --json. */
export type Result =
  | ReturnType<typeof summaryResult>
  | ReturnType<typeof fitResult>
  | (ReturnType<typeof filterResult> & { rows: object[] });

export default function runTask({ command, series, plan, flags }: Task): Result {
  const run = <Kept>({ collector }: Recipe<Kept>): FileAnalysis<Kept> =>
    withWarnings(runToEnd(analyze(series, plan, collector(series))));
  if (command === "summary") return summaryResult(run(SUMMARY), flags);
  if (command === "fit") return fitResult(run(FIT));
  const analysis = run(FILTER);
  return { ...filterResult(analysis), rows: dated(series, analysis.kept) };
}
