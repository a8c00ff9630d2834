// The flags, in the groups that the commands share. The library checks their ranges.
import { InvalidArgumentError, Option } from "commander";
import type { BacktestOptions } from "../backtest/types.ts";
import { wordsFor } from "../estimate/request.ts";
import type { FitOptions } from "../estimate/types.ts";
import { PRESETS } from "../filter/calibration.ts";
import { DEFAULT_BAND, DEFAULT_LEVEL, DEFAULT_TOLERANCE, ENGINES } from "../filter/options.ts";
import type { EngineName, FilterOptions } from "../filter/types.ts";
import { REPORT_HORIZON } from "../forecast/options.ts";
import type { HorizonOptions } from "../forecast/types.ts";
import { parseDecimal } from "../io/numbers.ts";
import type { ReadOptions } from "../io/types.ts";
import { PARAMETER_NAMES, PARAMETERS, type ParameterName } from "../model/parameters.ts";
import { type BookFlags, bookFlags } from "./book-flags.ts";
import { flagOf } from "./flag-names.ts";
import { inputFlags } from "./input-flags.ts";

export interface OutputFlags {
  readonly json?: boolean;
  readonly csv?: boolean;
}

export interface ModelFlags extends Pick<FitOptions, ParameterName> {
  /** The file of a saved fit. */
  readonly model?: string;
}

export interface AnalysisFlags
  extends ReadOptions,
    ModelFlags,
    Pick<FitOptions, "method" | "lags" | "preset" | "draws" | "seed">,
    Omit<FilterOptions, "densities">,
    OutputFlags {
  readonly withLeverage?: boolean;
  readonly save?: string;
  readonly resume?: string;
  readonly threads?: number;
}

export interface ForecastFlags extends AnalysisFlags, HorizonOptions {
  readonly at?: readonly number[];
  readonly quantiles?: readonly number[];
}

export interface BatchFlags extends ForecastFlags {
  readonly allColumns?: boolean;
  readonly batch?: boolean;
}

export interface ReportFlags extends AnalysisFlags, BookFlags, HorizonOptions {
  readonly output?: string;
  readonly title?: string;
  readonly backtest?: boolean;
}

export interface DiagnoseFlags extends AnalysisFlags {
  readonly testLags?: number;
}

export interface BacktestFlags
  extends AnalysisFlags,
    BookFlags,
    Pick<BacktestOptions, "level" | "window" | "scheme" | "refitEvery"> {}

export interface SimulateFlags extends ModelFlags, OutputFlags {
  readonly length: number;
  readonly seed?: number;
}

/** A flag that takes a number, or one of the `words`. */
function numeric(flags: string, description: string, words: readonly string[] = []): Option {
  return new Option(flags, description).argParser((text: string) => {
    const value = words.includes(text) ? text : parseDecimal(text);
    if (value !== undefined) return value;
    throw new InvalidArgumentError(
      `It must be a number, such as 0.5 or 1e-4${words.map((word) => `, or "${word}"`).join("")}.`,
    );
  });
}

function numbers(flags: string, description: string): Option {
  return new Option(flags, description).argParser((text: string) => {
    const values = text.split(",").map((part) => parseDecimal(part.trim()));
    if (values.includes(undefined))
      throw new InvalidArgumentError("It must be numbers with commas between them, such as 0.05,0.5.");
    return values;
  });
}

function group(title: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(title));
}

function parameterFlag(name: ParameterName, canFit: boolean): Option {
  const { help, default: fallback, whole = "number", fitted } = PARAMETERS[name];
  const words = canFit ? wordsFor(name) : {};
  const meanings = fitted === "always" ? [] : Object.entries(words).map(([word, meaning]) => `; "${word}" ${meaning}`);
  const usual =
    typeof fallback !== "number"
      ? ""
      : ` (default: ${fallback}${canFit && fitted === "always" ? ", or chosen in a fit" : ""})`;
  return numeric(
    `${flagOf(name)} <${whole === "whole" ? "count" : whole}>`,
    help + meanings.join("") + usual,
    Object.keys(words),
  );
}

function modelFlags(title: string, canFit: boolean): Option[] {
  return group(title, [
    new Option("--model <file>", "take the parameters from a saved fit; other flags override them"),
    ...PARAMETER_NAMES.map((name) => parameterFlag(name, canFit)),
  ]);
}

function jsonFlag(): Option {
  return new Option("--json", "print the result as JSON");
}

export function bandFlag(description: string): Option {
  return numeric("--band <probability>", description).helpGroup("Filter:");
}

export function saveFlag(): Option {
  return new Option("--save <file>", "save the fit as JSON, for --model").helpGroup("Fit:");
}

export function analysisFlags(defaultEngine: EngineName = "pole-zero"): Option[] {
  return [
    new Option(
      "--preset <name>",
      '"auto" gives the best forecast with no choices; "paper", the default, is the plain model',
    ).choices(PRESETS),
    ...inputFlags(),
    ...modelFlags("Model (a, sigma and psi are fitted unless given):", true),
    ...group("Fit:", [
      numeric(
        "--calibration <rate>",
        "how fast a factor on the risk figures learns from violations (default: 0, or 0.015 with --preset auto)",
      ),
      new Option("--with-leverage", "fit the leverage too").conflicts("leverage"),
      new Option("--method <name>", "maximum likelihood (the default) or the method of moments").choices([
        "ml",
        "moments",
      ]),
      numeric(
        "--lags <count>",
        "autocovariances for the method of moments (default: the square root of the number of returns)",
      ),
    ]),
    ...group("Filter:", [
      numeric(
        "--tolerance <number>",
        `relative error allowed in each density, from 1e-4 (default: ${DEFAULT_TOLERANCE})`,
      ),
      numeric("--max-order <count>", "largest order of a density, instead of a tolerance or on top of it"),
      new Option("--exact", "truncate nothing; for a few returns only, since the order grows at every step"),
      new Option("--engine <name>", `how to filter (default: ${defaultEngine})`).choices(ENGINES),
      numeric("--threads <count>", "the most threads to use (default: one for each core)"),
      new Option("--backend <name>", "WebAssembly or pure TypeScript (default: wasm)").choices(["wasm", "js"]),
    ]),
    jsonFlag(),
  ];
}

export function drawsFlag(): Option {
  return numeric(
    "--draws <count>",
    "draw so many models from the posterior, such as 1000; a forecast averages over them",
  ).helpGroup("Fit:");
}

export function seedFlag(): Option {
  return numeric("--seed <integer>", "seed of the draws").default(0).helpGroup("Fit:");
}

export function stateFlags(): Option[] {
  return group("State:", [
    new Option("--save <file>", "save the filter's state as JSON, for --resume"),
    new Option("--resume <file>", "go on from a saved state, and filter only the returns after it"),
  ]);
}

function csvFlag(description: string): Option {
  return new Option("--csv", description).conflicts("json");
}

export function levelFlag(): Option {
  return numeric("--level <probability>", `chance of a loss beyond the value at risk (default: ${DEFAULT_LEVEL})`);
}

export function summaryFlags(): Option[] {
  return [
    ...analysisFlags(),
    drawsFlag(),
    seedFlag(),
    ...stateFlags(),
    ...group("Forecast:", [levelFlag(), bandFlag("probability of the latest volatility's band").default(DEFAULT_BAND)]),
  ];
}

export function smoothFlags(): Option[] {
  return [...analysisFlags(), bandFlag("probability of the volatility's band").default(DEFAULT_BAND)];
}

function horizonFlags(horizon: number): Option[] {
  return group("Forecast:", [
    numeric("--horizon <count>", "returns ahead; step 1 is the first after the data").default(horizon),
    levelFlag(),
    bandFlag("probability of the volatility's band").default(DEFAULT_BAND),
    numeric(
      "--paths <count>",
      "simulated paths, for the summed return and with leverage (default: up to 100,000, more at a low level)",
    ),
    drawsFlag(),
    numeric("--seed <integer>", "seed of the paths and the draws").default(0),
  ]);
}

export function forecastFlags(): Option[] {
  return [
    ...analysisFlags(),
    ...stateFlags(),
    ...horizonFlags(1),
    ...group("Forecast:", [
      numbers("--at <returns>", "add each return's pdf and cdf at these values, as in --at=-5,0,5"),
      numbers("--quantiles <probabilities>", "add each return's quantiles, as in --quantiles 0.05,0.95"),
    ]),
    csvFlag("print the rows as CSV"),
  ];
}

export function riskFlags(): Option[] {
  const [preset, ...others] = analysisFlags();
  preset.description = '"auto", the default, gives the best forecast with no choices; "paper" is the plain model';
  return [
    ...bookFlags(),
    ...horizonFlags(1).filter((flag) => flag.long !== "--band"),
    preset,
    ...others,
    saveFlag(),
    csvFlag("print each position's contribution as CSV"),
  ];
}

export function reportFlags(): Option[] {
  return [
    new Option("-o, --output <file>", "the page to write (default: standard output, unless that is a terminal)"),
    new Option("--title <text>", "its title (default: after the file's name)"),
    new Option("--no-backtest", "leave out the record out of sample, which fits the model anew"),
    ...analysisFlags().filter((flag) => flag.long !== "--json"),
    ...horizonFlags(REPORT_HORIZON),
    ...bookFlags(),
  ];
}

export function batchFlags(hasTable: boolean): Option[] {
  return group("Many series:", [
    new Option("--all-columns", "take a series from every column").conflicts("column"),
    new Option("--batch", "print as for many series, even if there is one"),
    ...(hasTable ? [csvFlag("print a CSV row for each series")] : []),
  ]);
}

export function diagnoseFlags(): Option[] {
  return [
    ...analysisFlags(),
    numeric("--test-lags <count>", "last lag of the tests and the autocorrelations (default: 20)"),
    csvFlag("print each return's transform and residual as CSV"),
  ];
}

export function backtestFlags(): Option[] {
  return [
    ...analysisFlags("grid").filter((flag) => flag.long !== "--exact" && flag.long !== "--max-order"),
    ...group("Backtest:", [
      levelFlag(),
      numeric(
        "--window <count>",
        "returns of the first fit, which are not tested (default: 1000, or half of a short series)",
      ),
      new Option("--scheme <name>", "fit on all earlier returns, or only on the last window")
        .choices(["expanding", "rolling"])
        .default("expanding"),
      numeric("--refit-every <count>", "returns from one fit to the next (default: 250)"),
    ]),
    ...bookFlags(),
    csvFlag("print each return's forecasts as CSV"),
  ];
}

export function simulateFlags(): Option[] {
  return [
    ...modelFlags("Model (default: the paper's weekly yen, --a 0.957 --sigma 0.309 --psi 0.921):", false),
    numeric("--length <count>", "number of returns").default(1000),
    numeric("--seed <integer>", "seed of the random numbers (default: a random one, which is printed)"),
    jsonFlag(),
  ];
}
