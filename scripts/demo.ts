// Builds the demo as static files. With --serve it also serves them, to this machine only.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { type BuildOptions, build, context } from "esbuild";
import { STYLE } from "../src/report/style.ts";
import { licencesOf } from "./build/licences.ts";

const COMMON = { bundle: true, minify: true, metafile: true, target: "es2023" } satisfies BuildOptions;

const { values } = parseArgs({
  options: { serve: { type: "boolean" }, out: { type: "string", default: "demo/dist" } },
});
mkdirSync(values.out, { recursive: true });
const worker = await build({ ...COMMON, entryPoints: ["demo/worker.ts"], write: false });
const page = await build({
  ...COMMON,
  entryPoints: ["demo/main.ts"],
  outfile: join(values.out, "main.js"),
  define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) },
});
copyFileSync("demo/index.html", join(values.out, "index.html"));
writeFileSync(join(values.out, "style.css"), STYLE + readFileSync("demo/controls.css", "utf8"));
writeFileSync(join(values.out, "LICENSES.txt"), licencesOf([worker.metafile, page.metafile]));

if (values.serve) {
  const { port } = await (await context({})).serve({ servedir: values.out, host: "127.0.0.1" });
  console.log(`The demo is at http://127.0.0.1:${port}/ until you press Ctrl+C.`);
} else {
  console.log(`The demo is in ${values.out}. Open its index.html, or put the folder on any web server.`);
}
