// Time and memory of the command on a long file and on one ten times as long.
import { spawnSync } from "node:child_process";
import { simulate } from "ratvol/simulate";

const MODEL = { a: 0.957, sigma: 0.309, psi: 0.921 };
const LENGTHS = [100, 10_000, 100_000];
const REPORT_MEMORY = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

function priceFile(length: number): string {
  let level = 0;
  const lines = simulate(MODEL, { length: length + 1, seed: 1 }).returns.map((y, t) => {
    level += y / 100;
    return `${new Date(t * 3.6e6).toISOString()},${(100 * Math.exp(level)).toPrecision(8)}`;
  });
  return `date,price\n${lines.join("\n")}\n`;
}

function measureCommand(length: number): { seconds: number; megabytes: number } {
  const flags = Object.entries(MODEL).map(([name, value]) => `--${name}=${value}`);
  const input = priceFile(length);
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_MEMORY, "dist/cli/main.js", "filter", "-", ...flags],
    { input, stdio: ["pipe", "ignore", "pipe"], encoding: "utf8" },
  );
  if (status !== 0) throw new Error(stderr);
  return { seconds: (performance.now() - start) / 1e3, megabytes: Number(stderr.trim().split("\n").at(-1)) / 1e3 };
}

export function benchScaling(): void {
  const runs = LENGTHS.map(measureCommand);
  console.log("ratvol filter, from a price file to CSV; the last two columns are beyond the shortest run");
  console.table(
    runs.map(({ seconds, megabytes }, k) => ({
      returns: LENGTHS[k],
      seconds: seconds.toFixed(2),
      "peak MB": megabytes.toFixed(0),
      "ms a return": k === 0 ? "" : ((1e3 * (seconds - runs[0].seconds)) / LENGTHS[k]).toFixed(3),
      "kB a return": k === 0 ? "" : ((1e3 * (megabytes - runs[0].megabytes)) / LENGTHS[k]).toFixed(2),
    })),
  );
}
