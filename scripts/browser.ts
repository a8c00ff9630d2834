// Headless Chromium and a local web server, for the tests and the benchmarks.
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const TYPES: Record<string, string> = { ".js": "text/javascript", ".css": "text/css", ".html": "text/html" };

export const NO_BROWSER = "no Chromium was found; install it, or set CHROMIUM to its path";

export function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return process.env.CHROMIUM || folders.flatMap((folder) => NAMES.map((name) => join(folder, name))).find(existsSync);
}

export function launchChromium(): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(NO_BROWSER);
  return chromium.launch({ executablePath });
}

export interface Site {
  readonly url: string;
  /** The path of every request so far. */
  readonly requests: string[];
  close(): void;
}

/** Serves these files and no others. */
export async function serve(files: Record<string, string>, headers: Record<string, string> = {}): Promise<Site> {
  const requests: string[] = [];
  const server = createServer(({ url = "" }, response) => {
    const name = url.slice(1) || "index.html";
    if (name !== "favicon.ico") requests.push(name);
    const type = `${TYPES[extname(name)] ?? "text/plain"}; charset=utf-8`;
    const isKnown = Object.hasOwn(files, name);
    response.writeHead(isKnown ? 200 : 404, { ...headers, "content-type": type, connection: "close" });
    response.end(isKnown ? files[name] : "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, requests, close: () => server.close() };
}
