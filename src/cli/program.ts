// The commands and their help.
import { createRequire } from "node:module";
import { Command, type Option } from "commander";
import { runBacktest } from "./backtest.ts";
import { runDiagnose } from "./diagnose.ts";
import { runFilter } from "./filter.ts";
import { runFit } from "./fit.ts";
import {
  analysisFlags,
  backtestFlags,
  bandFlag,
  diagnoseFlags,
  type ForecastFlags,
  forecastFlags,
  saveFlag,
  simulateFlags,
  smoothFlags,
  stateFlags,
  summaryFlags,
} from "./flags.ts";
import { runForecast } from "./forecast.ts";
import { runSimulate } from "./simulate.ts";
import { runSmooth } from "./smooth.ts";
import { runSummary } from "./summary.ts";

const FILE = "prices as CSV, JSON or .xlsx, or - for standard input";

function describe(command: Command, description: string, flags: Option[], examples: string[]): Command {
  for (const flag of flags) command.addOption(flag);
  return command
    .description(description)
    .addHelpText("after", `\nExamples:\n${examples.map((line) => `  ${line}`).join("\n")}`);
}

export function createProgram(): Command {
  const { version } = createRequire(import.meta.url)("ratvol/package.json") as { version: string };
  const program = new Command("ratvol").version(version).enablePositionalOptions().usage("[command] FILE [options]");

  describe(
    program.command("fit").argument("<FILE>", FILE),
    "estimate the parameters",
    [...analysisFlags(), saveFlag()],
    [
      "ratvol fit prices.csv --with-leverage --save fit.json",
      "ratvol fit prices.csv --method moments --lags 25",
      "ratvol fit prices.csv --dof-u 7 --a 0.98 --json",
    ],
  ).action(runFit);

  describe(
    program.command("filter").argument("<FILE>", FILE),
    "print the volatility at each return, as CSV",
    [...analysisFlags(), ...stateFlags(), bandFlag("add a credible band for the volatility, such as 0.9")],
    [
      "ratvol filter prices.csv --model fit.json --band 0.9 > volatility.csv",
      "ratvol filter prices.csv --a 0.957 --sigma 0.309 --psi 0.921 --json",
      "ratvol filter prices.csv --resume state.json --save state.json",
      "cat returns.csv | ratvol filter - --returns",
    ],
  ).action(runFilter);

  describe(
    program.command("smooth").argument("<FILE>", FILE),
    "print the volatility at each return given the whole series, as CSV",
    smoothFlags(),
    ["ratvol smooth prices.csv --model fit.json > smoothed.csv"],
  ).action(runSmooth);

  describe(
    program.command("forecast").argument("<FILE>", FILE),
    "forecast the returns after the data, with value at risk",
    forecastFlags(),
    [
      "ratvol forecast prices.csv --horizon 10 --level 0.01",
      "ratvol forecast prices.csv --model fit.json --level 1e-4 --json",
    ],
  ).action(runForecast);

  describe(
    program.command("diagnose").argument("<FILE>", FILE),
    "test whether the model suits the series",
    diagnoseFlags(),
    ["ratvol diagnose prices.csv --with-leverage", "ratvol diagnose prices.csv --model fit.json --csv > residuals.csv"],
  ).action(runDiagnose);

  describe(
    program.command("backtest").argument("<FILE>", FILE),
    "test the value at risk out of sample, beside EWMA and GARCH",
    backtestFlags(),
    [
      "ratvol backtest prices.csv --with-leverage",
      "ratvol backtest prices.csv --scheme rolling --window 1500 --refit-every 125 --level 0.05",
    ],
  ).action(runBacktest);

  describe(program.command("simulate"), "print a simulated series, as CSV", simulateFlags(), [
    "ratvol simulate --length 500 --seed 1",
    "ratvol simulate --a 0.9 --sigma 1.5 --psi 2 --seed 1 | ratvol - --returns",
  ]).action(runSimulate);

  describe(
    program.argument("[FILE]", FILE).allowExcessArguments(),
    "Stochastic volatility from a price file. Without a command: fit, filter and forecast, and print a summary.",
    summaryFlags(),
    [
      "ratvol prices.csv",
      "ratvol prices.csv --from 2015-01-01 --dof-u 7 --json",
      "ratvol filter prices.csv > volatility.csv",
      "ratvol simulate --seed 1 | ratvol - --returns",
      "ratvol filter --help",
    ],
  )
    .helpCommand(true)
    .hook("preSubcommand", (_, command) => {
      // The command would not see these.
      const early = program.options.find((flag) => program.getOptionValueSource(flag.attributeName()) === "cli");
      if (early) throw new Error(`put ${early.long} after the command: ratvol ${command.name()} ... ${early.long}`);
    })
    .action((file: string | undefined, flags: ForecastFlags) => {
      if (file === undefined) program.help({ error: true });
      else if (program.args.length === 1) return runSummary(file, flags);
      const names = program.commands.map((command) => command.name()).join(", ");
      throw new Error(`"${file}" is not a command (${names}), and ratvol takes one file at a time`);
    });
  return program;
}
