// Reproduces the paper's tables and figures, as one page, five SVG files, and Markdown on standard output.
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Command } from "commander";
import type { ReadOptions } from "ratvol/read";
import { simulate } from "ratvol/simulate";
import { checkInteger } from "../../src/checks.ts";
import { loadSeries } from "../../src/cli/input.ts";
import { inputFlags } from "../../src/cli/input-flags.ts";
import { describeSeries } from "../../src/io/describe.ts";
import { PAPER_YEN } from "../../src/model/model.ts";
import { html, table } from "../../src/report/markup.ts";
import { PAPER, pageOf, placeAtAllWidths } from "../../src/report/page.ts";
import { seriesFigures, simulationFigures } from "./figures.ts";
import { momentsTable } from "./moments.ts";
import { studyTable } from "./study.ts";

interface Flags extends ReadOptions {
  readonly out: string;
  readonly runs: number;
  readonly likelihoodRuns: number;
  readonly seed: number;
}

/** The length of the paper's weekly yen series. */
const LENGTH = 1102;

/** npm runs a script in the project's root, and keeps the user's own folder in INIT_CWD. */
function userPath(path: string): string {
  return path === "-" ? path : resolve(process.env.INIT_CWD ?? ".", path);
}

function markdownOf([header, ...rows]: readonly string[][]): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

async function reproduce(file: string | undefined, flags: Flags): Promise<void> {
  const runs = checkInteger("--runs", flags.runs, 1);
  const likelihoodRuns = checkInteger("--likelihood-runs", flags.likelihoodRuns, 0);
  const series = file
    ? await loadSeries(userPath(file), flags)
    : { returns: simulate(PAPER_YEN, { length: LENGTH, seed: flags.seed }).returns, warnings: [] };
  for (const warning of series.warnings) console.error(`warning: ${warning}`);
  const figures = [...seriesFigures(series), ...simulationFigures(flags.seed)];
  console.error(`Table 2 takes ${4 * (runs + likelihoodRuns)} fits...`);
  const tables = Object.entries({
    "Table 1. The moments of |Y|, with psi 1.": momentsTable(),
    [`Table 2. The mean error of each estimate (and its standard deviation), in ${runs} runs of the moments.`]:
      await studyTable(runs, likelihoodRuns),
  });

  const source = `Figures 1 and 2: ${describeSeries(series)}${file ? "" : ", simulated from the paper's estimates for the yen"}.`;
  const main = [
    tables.map(([caption, rows]) => table(caption, rows)),
    figures.map(({ caption, draw }, k) => html`<h2>Figure ${k + 1}</h2>${placeAtAllWidths(draw)}<p>${caption}</p>`),
  ];
  const out = userPath(flags.out);
  mkdirSync(out, { recursive: true });
  writeFileSync(join(out, "paper.html"), pageOf("The paper's tables and figures", source, main, `After ${PAPER}.`));
  for (const [k, { draw }] of figures.entries()) writeFileSync(join(out, `figure-${k + 1}.svg`), draw({}));
  console.log(tables.map(([caption, rows]) => `${caption}\n\n${markdownOf(rows)}`).join("\n\n"));
  console.error(`Wrote paper.html and five SVG files to ${out}`);
}

const program = new Command("npm run paper --")
  .argument("[FILE]", "prices for figures 1 and 2 (default: a simulation of the paper's yen model)")
  .option("--out <folder>", "where to write", "paper")
  .option("--runs <count>", "runs of the method of moments for each cell of Table 2", Number, 1000)
  .option("--likelihood-runs <count>", "the same for maximum likelihood, which the paper lacks", Number, 0)
  .option("--seed <integer>", "seed of the figures' simulations", Number, 1)
  .action(reproduce);
for (const flag of inputFlags()) program.addOption(flag);
await program.parseAsync().catch((error: Error) => program.error(`error: ${error.message}`));
