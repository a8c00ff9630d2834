// Time and memory of the command on files of several lengths.
import { spawnSync } from "node:child_process";
import { duration, printTable } from "./measure.ts";
import { simulated, WEEKLY } from "./series.ts";

const LENGTHS = [100, 10_000, 100_000];
const REPORT_MEMORY = "data:text/javascript,process.on('exit',()=>console.error(process.memoryUsage.rss()))";

function priceFile(length: number): string {
  let level = 0;
  const lines = simulated(WEEKLY, length + 1).map((y, t) => {
    level += y / 100;
    return `${new Date(t * 3.6e6).toISOString()},${(100 * Math.exp(level)).toPrecision(8)}`;
  });
  return `date,price\n${lines.join("\n")}\n`;
}

function measureCommand(length: number): { seconds: number; megabytes: number } {
  const flags = (["a", "sigma", "psi"] as const).map((name) => `--${name}=${WEEKLY[name]}`);
  const input = priceFile(length);
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_MEMORY, "dist/cli/main.js", "filter", "-", ...flags],
    { input, stdio: ["pipe", "ignore", "pipe"], encoding: "utf8" },
  );
  if (status !== 0) throw new Error(stderr);
  return { seconds: (performance.now() - start) / 1e3, megabytes: Number(stderr.trim().split("\n").at(-1)) / 1e6 };
}

export function benchScaling(): void {
  const rows = LENGTHS.map((length) => {
    const { seconds, megabytes } = measureCommand(length);
    return {
      Returns: length.toLocaleString("en-US"),
      Time: duration(seconds),
      "Memory at the end": `${megabytes.toFixed(0)} MB`,
    };
  });
  printTable("ratvol filter, from a price file to CSV", rows);
}
