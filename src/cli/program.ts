// The commands and their help. Each one's code loads only when it runs, so the command starts quickly.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { Command, Help, type Option } from "commander";
import type { BatchCommand } from "./batch/worker.ts";
import {
  analysisFlags,
  type BatchFlags,
  backtestFlags,
  bandFlag,
  batchFlags,
  diagnoseFlags,
  drawsFlag,
  forecastFlags,
  levelFlag,
  reportFlags,
  riskFlags,
  saveFlag,
  seedFlag,
  simulateFlags,
  smoothFlags,
  stateFlags,
  summaryFlags,
} from "./flags.ts";

const FILE = "prices as CSV, JSON or .xlsx, or - for standard input";

const FILES = `${FILE}; several run at once, on all cores`;

const BOOK = `${FILE}; several, with --position, make a book`;

async function runOnFiles(command: BatchCommand, files: string[], flags: BatchFlags): Promise<void> {
  const [file] = files;
  if (files.length > 1 || flags.allColumns || flags.batch || flags.csv)
    return (await import("./batch/run.ts")).runOnMany(command, files, flags);
  if (command === "fit") return (await import("./fit.ts")).runFit(file, flags);
  if (command === "filter") return (await import("./filter.ts")).runFilter(file, flags);
  return (await import("./summary.ts")).runSummary(file, flags);
}

/** The flags that most people need. A command's help begins with those that it has, in this order. */
const COMMON_FLAGS = ["--preset", "--position", "--output", "--horizon", "--level", "--column", "--returns", "--json"];
const FILTER_FLAGS = ["--preset", "--band", "--column", "--returns", "--json"];
const COMMON_TITLE = "Most used:";

function describe(
  command: Command,
  description: string,
  flags: Option[],
  examples: string[],
  common: readonly string[] = COMMON_FLAGS,
): Command {
  const first = common.flatMap((name) => flags.filter((flag) => flag.long === name));
  for (const flag of first) command.addOption(flag.helpGroup(COMMON_TITLE));
  for (const flag of flags) if (!first.includes(flag)) command.addOption(flag);
  return command
    .description(description)
    .addHelpText("after", `\nExamples:\n${examples.map((line) => `  ${line}`).join("\n")}`);
}

/** Commander lists the commands last, below several screens of flags. This moves them up, under the most used flags. */
function formatHelp(command: Command, helper: Help): string {
  const sections = Help.prototype.formatHelp.call(helper, command, helper).trimEnd().split("\n\n");
  const commands = command.commands.length > 0 ? sections.splice(-1) : [];
  const place = sections.findIndex((section) => section.startsWith(COMMON_TITLE)) + 1;
  return `${sections.toSpliced(place, 0, ...commands).join("\n\n")}\n`;
}

export function createProgram(): Command {
  const { version } = createRequire(import.meta.url)("ratvol/package.json") as { version: string };
  const program = new Command("ratvol")
    .configureHelp({ formatHelp })
    .enablePositionalOptions()
    .usage("[command] FILE [options]")
    .showHelpAfterError("(ratvol --help lists the commands, and ratvol COMMAND --help their flags)");

  describe(
    program.command("fit").argument("<FILE...>", FILES),
    "estimate the parameters",
    [...analysisFlags(), drawsFlag(), seedFlag(), saveFlag(), ...batchFlags(true)],
    [
      "ratvol fit prices.csv --preset auto --save fit.json",
      "ratvol fit prices.csv --preset auto --draws 1000",
      "ratvol fit prices.csv --leverage fit",
      "ratvol fit prices.csv --method moments --lags 25",
      "ratvol fit prices.csv --dof-u 7 --a 0.98 --json",
      "ratvol fit stocks/*.csv --csv > fits.csv",
    ],
    ["--preset", "--save", "--column", "--returns", "--json"],
  ).action((files, flags) => runOnFiles("fit", files, flags));

  describe(
    program.command("filter").argument("<FILE...>", FILES),
    "print the volatility at each return, as CSV",
    [
      ...analysisFlags(),
      ...stateFlags(),
      levelFlag().helpGroup("State:"),
      bandFlag("add a credible band for the volatility, such as 0.9"),
      ...batchFlags(false),
    ],
    [
      "ratvol filter prices.csv --preset auto > volatility.csv",
      "ratvol filter prices.csv --model fit.json --band 0.9 > volatility.csv",
      "ratvol filter prices.csv --a 0.957 --sigma 0.309 --psi 0.921 --json",
      "ratvol filter prices.csv --resume state.json --save state.json",
      "cat returns.csv | ratvol filter - --returns",
    ],
    FILTER_FLAGS,
  ).action((files, flags) => runOnFiles("filter", files, flags));

  describe(
    program.command("smooth").argument("<FILE>", FILE),
    "print the volatility at each return given the whole series, as CSV",
    smoothFlags(),
    ["ratvol smooth prices.csv --preset auto > smoothed.csv", "ratvol smooth prices.csv --model fit.json --band 0.5"],
    FILTER_FLAGS,
  ).action(async (file, flags) => (await import("./smooth.ts")).runSmooth(file, flags));

  describe(
    program.command("forecast").argument("<FILE>", FILE),
    "forecast the returns after the data, with value at risk",
    forecastFlags(),
    [
      "ratvol forecast prices.csv --preset auto --horizon 10 --level 0.01",
      "ratvol forecast prices.csv --model fit.json --level 1e-4 --json",
    ],
  ).action(async (file, flags) => (await import("./forecast.ts")).runForecast(file, flags));

  describe(
    program.command("risk").argument("<FILE...>", BOOK),
    "say how much a position or a book can lose, in money",
    riskFlags(),
    [
      "ratvol risk prices.csv --position 250000",
      "ratvol risk stocks.csv bonds.csv --position 600000,-400000 --horizon 10",
      "ratvol risk prices/*.csv --book book.csv --csv",
    ],
  ).action(async (files, flags) => (await import("./risk.ts")).runRisk(files, flags));

  describe(
    program.command("diagnose").argument("<FILE>", FILE),
    "test whether the model suits the series",
    diagnoseFlags(),
    ["ratvol diagnose prices.csv --preset auto", "ratvol diagnose prices.csv --model fit.json --csv > residuals.csv"],
  ).action(async (file, flags) => (await import("./diagnose.ts")).runDiagnose(file, flags));

  describe(
    program.command("backtest").argument("<FILE...>", BOOK),
    "test the value at risk out of sample, beside ewma, garch, gjr, egarch and, if the file has bars or a realized measure, egarchRange",
    backtestFlags(),
    [
      "ratvol backtest prices.csv --preset auto",
      "ratvol backtest prices.csv --scheme rolling --window 1500 --refit-every 125 --level 0.05",
    ],
  ).action(async (files, flags) => (await import("./backtest.ts")).runBacktest(files, flags));

  describe(
    program.command("report").argument("<FILE...>", BOOK),
    "write one HTML page with the fit, the latest figures and the plots",
    reportFlags(),
    [
      "ratvol report prices.csv --preset auto -o report.html",
      'ratvol report prices.csv --model fit.json --title "Gold" -o gold.html',
    ],
  ).action(async (files, flags) => (await import("./report.ts")).runReport(files, flags));

  describe(
    program.command("simulate"),
    "print a simulated series, as CSV",
    simulateFlags(),
    [
      "ratvol simulate --length 500 --seed 1",
      "ratvol simulate --a 0.9 --sigma 1.5 --psi 2 --seed 1 | ratvol - --returns",
    ],
    ["--length", "--seed", "--model", "--json"],
  ).action(async (flags) => (await import("./simulate.ts")).runSimulate(flags));

  describe(
    program.argument("[FILE...]", FILES),
    "Stochastic volatility from a price file. Without a command: fit, filter and forecast, and print a summary.",
    [...summaryFlags(), ...batchFlags(true)],
    [
      "ratvol prices.csv --preset auto",
      "ratvol prices.csv --from 2015-01-01 --dof-u 7 --json",
      "ratvol portfolio.csv --all-columns",
      "ratvol report prices.csv --preset auto -o report.html",
      "ratvol filter prices.csv > volatility.csv",
      "ratvol simulate --seed 1 | ratvol - --returns",
      "ratvol filter --help",
    ],
  )
    .version(version)
    .helpCommand(true)
    .hook("preSubcommand", (_, command) => {
      // The command would not see these.
      const early = program.options.find((flag) => program.getOptionValueSource(flag.attributeName()) === "cli");
      if (early) throw new Error(`put ${early.long} after the command: ratvol ${command.name()} ... ${early.long}`);
    })
    .action((files: string[], flags: BatchFlags) => {
      if (files.length === 0) program.help({ error: true });
      if (files.length > 1 && /^[a-z]+$/i.test(files[0]) && !existsSync(files[0])) {
        const names = program.commands.map((command) => command.name()).join(", ");
        throw new Error(`"${files[0]}" is not a command (${names}), and there is no such file`);
      }
      return runOnFiles("summary", files, flags);
    });
  return program;
}
