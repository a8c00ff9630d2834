// The pole-zero engine beside a bootstrap particle filter, at equal time and at equal accuracy.
import { filter } from "ratvol";
import { rounded } from "../src/format.ts";
import { type Errors, errorCells, errorsOf, type Step, truthOf } from "./errors.ts";
import { duration, measure, printTable, type Row } from "./measure.ts";
import { particleFilter } from "./particle-filter.ts";
import { type Case, cases } from "./series.ts";

const TOLERANCES = [0.2, 0.02];
const PROBE = 2000;
/** The most particles that are run. Beyond them the error is taken to fall like 1 / sqrt(count). */
const MOST = 500_000;
const RUNS = 5;

interface Trial {
  readonly count: number;
  readonly seconds: number;
  readonly errors: Errors;
}

function runParticles({ model, returns }: Case, truth: readonly Step[], wanted: number, runs: number): Trial {
  const count = 2 * Math.ceil(wanted / 2);
  const start = performance.now();
  const results = Array.from({ length: runs }, () => particleFilter(model, returns, count));
  return {
    count,
    seconds: (performance.now() - start) / 1e3 / runs / returns.length,
    errors: errorsOf(results, truth),
  };
}

/** An extrapolation from one run is good for one digit at best. */
function roughly(value: number): number {
  return Number(value.toPrecision(1));
}

function compare(given: Case): Row[] {
  const { name, model, returns } = given;
  const truth = truthOf(given);
  const row = (method: string, seconds: number, errors: Errors): Row => ({
    Model: name,
    Filter: method,
    Step: duration(seconds),
    ...errorCells(errors),
  });
  const rowOf = ({ count, seconds, errors }: Trial, remark: string): Row =>
    row(`${rounded(count, 2)} particles${remark}`, seconds, errors);
  const perParticle = measure(() => particleFilter(model, returns, PROBE)) / returns.length / PROBE;
  const most = runParticles(given, truth, MOST, 1);

  const rows = TOLERANCES.flatMap((tolerance) => {
    const seconds = measure(() => filter(model, returns, { tolerance })) / returns.length;
    const errors = errorsOf([filter(model, returns, { tolerance }).rows], truth);
    const factor = (most.errors.logDensity / errors.logDensity) ** 2;
    const shrunk = { logDensity: errors.logDensity, volatility: most.errors.volatility / Math.sqrt(factor) };
    return [
      row(`pole-zero, tolerance ${tolerance}`, seconds, errors),
      rowOf(runParticles(given, truth, seconds / perParticle, RUNS), ", equal time"),
      factor <= 1
        ? rowOf(runParticles(given, truth, factor * MOST, 1), ", equal accuracy")
        : rowOf(
            { count: roughly(factor * MOST), seconds: roughly(factor * most.seconds), errors: shrunk },
            ", equal accuracy (extrapolated)",
          ),
    ];
  });
  return [...rows, rowOf(most, "")];
}

export function benchParticles(): void {
  printTable("Beside a particle filter", cases().flatMap(compare));
}
