// What a thread does for one series of a command's batch.
import type { Series } from "../../io/types.ts";
import { analyzeSeries, type Setup } from "../analysis.ts";
import { filterPlan, filterResult } from "../filter.ts";
import { FIT_PLAN, fitResult } from "../fit.ts";
import type { ForecastFlags } from "../flags.ts";
import { dated } from "../rows.ts";
import { SUMMARY_PLAN, summaryResult } from "../summary.ts";

export type BatchCommand = "summary" | "fit" | "filter";

export interface Task {
  readonly command: BatchCommand;
  readonly series: Series;
  readonly setup: Setup;
  readonly flags: ForecastFlags;
}

/** What the command prints for this series alone with --json. */
export type Result =
  | ReturnType<typeof summaryResult>
  | ReturnType<typeof fitResult>
  | (ReturnType<typeof filterResult> & { rows: object[] });

export default function runTask({ command, series, setup, flags }: Task): Result {
  if (command === "summary") return summaryResult(analyzeSeries(series, setup, SUMMARY_PLAN), flags);
  if (command === "fit") return fitResult(analyzeSeries(series, setup, FIT_PLAN));
  const analysis = analyzeSeries(series, setup, filterPlan(flags));
  return { ...filterResult(analysis), rows: dated(series, analysis.steps) };
}
