// The JavaScript that users load. A few files load several times as fast as one for each source file.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { type BuildOptions, build, type Plugin, transform } from "esbuild";
import { licencesOf } from "./licences.ts";

const COMMON = { bundle: true, format: "esm", target: "es2023", logLevel: "warning" } satisfies BuildOptions;

/**
 * A chunk holds the files that the same entry points reach. If each one that filters reaches all of
 * the entry point "ratvol", that is one chunk, and loads in half the time.
 */
const WHOLE_FILTER: Plugin = {
  name: "whole-filter",
  setup(bundler) {
    bundler.onLoad(
      { filter: /src.((backtest|batch|forecast|plot|rational|report|risk|simulate).(index|worker)|estimate)\.ts$/ },
      ({ path }) => ({
        contents: `${readFileSync(path, "utf8")}\nimport ${JSON.stringify(resolve("src/index.ts"))};`,
        loader: "ts",
      }),
    );
  },
};

/**
 * Keeps the filter small even for those who do not minify it. It drops the comments, which the types still have,
 * and shortens the names that the numerical code does not export.
 */
const LEAN: Plugin = {
  name: "lean",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const minifyIdentifiers = /^(assembly|src.(linalg|rational|state-space))/.test(relative(".", path));
      const options = { loader: "ts", target: COMMON.target, minifyWhitespace: true, minifyIdentifiers } as const;
      return { contents: (await transform(readFileSync(path, "utf8"), options)).code };
    });
  },
};

/** The entry points share chunks, so that an object from one is known to the others. */
async function bundleTogether(outdir: string, entryPoints: Record<string, string>): Promise<void> {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints,
    outdir,
    splitting: true,
    packages: "external",
    // Bundling turns each constant into a variable. This writes their values into the kernels' loops again.
    minifySyntax: true,
    plugins: [WHOLE_FILTER, LEAN],
    ignoreAnnotations: true,
    write: false,
  });
  mkdirSync(outdir, { recursive: true });
  for (const { path, text } of outputFiles) {
    // No chunk has a side effect. Importing one for that alone would load it in vain, and make users' bundlers warn.
    const lean = text.replace(/^import "\.\/chunk-\w+\.js";\n/gm, "");
    writeFileSync(path, lean, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
}

/** For Node and bundlers. */
export function bundleLibrary(): Promise<void> {
  return bundleTogether("dist", {
    index: "src/index.ts",
    backtest: "src/backtest/index.ts",
    batch: "src/batch/index.ts",
    worker: "src/batch/worker.ts",
    estimate: "src/estimate.ts",
    forecast: "src/forecast/index.ts",
    plot: "src/plot/index.ts",
    rational: "src/rational/index.ts",
    read: "src/io/index.ts",
    report: "src/report/index.ts",
    risk: "src/risk/index.ts",
    simulate: "src/simulate/index.ts",
  });
}

/** Apart from the library, whose chunks its many lazy imports would cut into small pieces. */
export function bundleCommand(): Promise<void> {
  return bundleTogether("dist/cli", {
    main: "src/cli/main.ts",
    worker: "src/cli/batch/worker.ts",
    jobs: "src/cli/jobs.ts",
  });
}

/** For a plain page or Worker: one file each, which imports nothing. */
export async function bundleForBrowsers(): Promise<void> {
  const { metafile } = await build({
    ...COMMON,
    entryPoints: { ratvol: "src/index.ts", "ratvol-all": "src/all.ts" },
    outdir: "dist/browser",
    minify: true,
    // Tools that guess a file's format from its text would take the bundled CommonJS packages for the whole.
    banner: { js: "export {}; // Licences of the packages within: LICENSES.txt" },
    metafile: true,
  });
  writeFileSync("dist/browser/LICENSES.txt", licencesOf([metafile]));
}
