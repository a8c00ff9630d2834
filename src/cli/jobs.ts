// What a thread does for one task of a job that the command spreads over the cores.
import { BLOCK_JOB } from "../backtest/block.ts";
import { LIKELIHOOD_JOB } from "../estimate/posterior.ts";
import { FILTER_JOB } from "../forecast/averaged.ts";
import { type Job, runToEnd } from "../pausing.ts";

const JOBS: readonly Job<never, unknown>[] = [BLOCK_JOB, LIKELIHOOD_JOB, FILTER_JOB];

export default function runTask({ stage, task }: { stage: string; task: never }): unknown {
  return runToEnd((JOBS.find((job) => job.stage === stage) as Job<never, unknown>).run(task));
}
