// A batch's results as JSON, as CSV or as a table. Each is given in order, as soon as it is there.
import { FITTED_NAMES, showParameter } from "../../estimate/format-fit.ts";
import { percentOf, quoted, rounded, withoutControls } from "../../format.ts";
import { PARAMETERS, type ParameterName } from "../../model/parameters.ts";
import { table } from "../describe.ts";
import type { OutputFlags } from "../flags.ts";
import { printCsv, printJsonPart, printLines } from "../output.ts";
import type { Place } from "./sources.ts";
import type { BatchCommand, Result } from "./worker.ts";

export type Outcome = Place & ({ readonly error: string } | ({ readonly error: null } & Result));

export interface Printer {
  add(outcome: Outcome): Promise<void> | void;
  end(warnings: readonly string[]): Promise<void> | void;
}

function jsonPrinter(): Printer {
  let lead = '{\n  "results": [\n    ';
  return {
    async add(outcome) {
      await printJsonPart(lead, outcome);
      lead = ",\n    ";
    },
    end: (warnings) => printJsonPart('\n  ],\n  "warnings": ', warnings, "\n}\n"),
  };
}

/** One row for each return of each series. Every row has a date column, since some files may have dates. */
function rowsPrinter(): Printer {
  let hasHeader = false;
  return {
    async add(outcome) {
      if (!("rows" in outcome)) return;
      const { file, column, rows } = outcome;
      await printCsv(
        rows.map((row) => ({ file, column, date: null, ...row })),
        !hasHeader,
      );
      hasHeader = true;
    },
    end: () => {},
  };
}

/** A series' figures, side by side. */
function recordOf(outcome: Outcome): Record<string, unknown> {
  const { file, column, error } = outcome;
  if (outcome.error !== null) return { file, column, error };
  const { series, model, logLikelihood, converged } = outcome;
  const errors = "standardErrors" in outcome ? outcome.standardErrors : undefined;
  const errorsOf = (names: readonly ParameterName[]): object =>
    Object.fromEntries(errors ? names.map((name) => [`${name}Error`, errors[name]]) : []);
  const valuesOf = (version: number): object =>
    Object.fromEntries(
      Object.entries(model).filter(([name]) => (PARAMETERS[name as ParameterName].since ?? 1) === version),
    );
  const { calibrationFactor, ...risk } = "risk" in outcome ? outcome.risk : { calibrationFactor: 1 };
  // Readers of the CSV may count on the places of the columns up to the error, so newer ones come after it.
  return {
    ...{ file, column, from: series.from, to: series.to, length: series.length, ...valuesOf(1) },
    ...errorsOf(["a", "sigma", "psi", "leverage"]),
    ...{ logLikelihood, converged },
    ...("latest" in outcome && {
      volatility: outcome.latest.volatility,
      annualizedVolatility: outcome.latest.annualizedVolatility,
      ...risk,
    }),
    warnings: outcome.warnings.join(" "),
    error,
    ...valuesOf(2),
    ...errorsOf(FITTED_NAMES.filter((name) => errors?.[name])),
    ...(calibrationFactor !== 1 && { calibrationFactor }),
  };
}

function printRecords(records: readonly Record<string, unknown>[]): Promise<void> {
  const blank = records
    .flatMap((record) => (record.error === null ? Object.keys(record) : []))
    .map((key) => [key, null]);
  return printCsv(records.map((record) => ({ ...Object.fromEntries(blank), ...record })));
}

const SHOWN: Record<string, (value: never) => string> = {
  file: withoutControls,
  column: quoted,
  length: (length: number) => length.toLocaleString("en-US"),
  ...Object.fromEntries(FITTED_NAMES.map((name) => [name, (value: number) => showParameter(name, value)])),
  logLikelihood: (value: number) => value.toFixed(2),
  volatility: rounded,
  level: percentOf,
  valueAtRisk: rounded,
  warnings: (text: string) => (text ? "yes" : ""),
};

function printTable(records: readonly Record<string, unknown>[]): Promise<void> {
  const keys = Object.keys(SHOWN).filter((key) =>
    records.some((record) => record[key] !== undefined && record[key] !== 0),
  );
  const cellOf = (record: Record<string, unknown>, key: string): string =>
    key === "length" && record.error !== null ? "failed" : record[key] == null ? "" : SHOWN[key](record[key] as never);
  return printLines(table([keys, ...records.map((record) => keys.map((key) => cellOf(record, key)))]));
}

export function printerFor(command: BatchCommand, { json, csv }: OutputFlags): Printer {
  if (json) return jsonPrinter();
  if (command === "filter") return rowsPrinter();
  const records: Record<string, unknown>[] = [];
  return {
    add: (outcome) => void records.push(recordOf(outcome)),
    end: () => (csv ? printRecords(records) : printTable(records)),
  };
}
