// One SVG from a title, a legend and panels. Plot's own legends are HTML, which an SVG file cannot hold.
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom/worker";
import { withoutControls } from "../format.ts";
import { DEFAULT_WIDTH, type PlotOptions } from "./options.ts";

/** From Okabe and Ito's set, which stays distinct for colour-blind readers. */
export const COLOURS = {
  ink: "#1c2430",
  data: "#8d97a5",
  model: "#0072b2",
  band: "#b5d8ef",
  alarm: "#d55e00",
  second: "#009e73",
} as const;

export interface Key {
  readonly label: string;
  readonly colour: string;
  readonly shape: "line" | "dashed" | "area" | "dot";
}

export interface Panel extends Pick<Plot.PlotOptions, "x" | "y" | "color" | "marks"> {
  readonly height?: number;
}

export interface Figure {
  readonly title: string;
  readonly legend: readonly Key[];
  /** A line of text below the legend. */
  readonly note?: string;
  /** The panels, from the top down. */
  readonly panels: readonly Panel[];
}

export const DASHES = "5 3";
const MARGINS = { marginLeft: 46, marginRight: 18, marginTop: 26, marginBottom: 48 };
const LINE_HEIGHT = 19;
/** Text cannot be measured without a browser. So each character gets a generous width, in pixels. */
const CHARACTER = { title: 8.8, legend: 6.7, digit: 7.7 };
const SWATCH = 18;
const NARROW = 500;

// The figures have a document of their own, so that Node, a page and a Worker draw the same text.
const { document } = parseHTML("<html></html>") as unknown as { document: Document };

/** The width of a panel's frame, in pixels. */
export function frameWidth({ width = DEFAULT_WIDTH }: PlotOptions): number {
  return width - MARGINS.marginLeft - MARGINS.marginRight;
}

/** Plot leaves a gap at NaN, but not at Infinity. */
export function finite(value: number): number {
  return Number.isFinite(value) ? value : Number.NaN;
}

/** A tick's label on an axis of whole numbers. */
export function wholeTick(value: number): string {
  return Number.isInteger(value) ? String(value).replace("-", "−") : "";
}

function element(name: string, attributes: Record<string, string | number>, text: string = ""): Element {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.textContent = text;
  return made;
}

function swatch({ colour, shape }: Key, x: number, y: number): Element {
  if (shape === "area") return element("rect", { x, y: y - 6, width: SWATCH, height: 12, fill: colour });
  if (shape === "dot") return element("circle", { cx: x + SWATCH / 2, cy: y, r: 3, fill: colour });
  const dashes = shape === "dashed" ? DASHES : "none";
  return element("path", { d: `M${x},${y}h${SWATCH}`, stroke: colour, "stroke-width": 2, "stroke-dasharray": dashes });
}

/** Adds the title and the legend, wrapped to the width, and gives their height. */
function addHeading(svg: Element, { title, legend, note }: Figure, width: number): number {
  const share = (pattern: RegExp): number => (title.match(pattern)?.length ?? 0) / (title.length || 1);
  // Capitals are wider, and the characters of East Asia wider still.
  const stretch = 1 + 0.3 * share(/\p{Lu}/gu) + 0.7 * share(/[\u2E80-\uFFEF]/g);
  const perLine = Math.floor((width - 8) / (CHARACTER.title * stretch));
  let y = 0;
  for (const line of title.match(new RegExp(`\\S.{0,${perLine - 1}}(?=\\s|$)|\\S{${perLine}}`, "gu")) ?? []) {
    y += LINE_HEIGHT;
    svg.append(element("text", { x: 4, y, "font-size": 14, "font-weight": 600 }, line));
  }
  let x = Infinity;
  for (const key of legend) {
    const length = SWATCH + 5 + CHARACTER.legend * key.label.length;
    if (x + length > width) [x, y] = [4, y + LINE_HEIGHT];
    svg.append(swatch(key, x, y - 4), element("text", { x: x + SWATCH + 5, y }, key.label));
    x += length + 12;
  }
  if (note) {
    y += LINE_HEIGHT;
    svg.append(element("text", { x: 4, y, fill: COLOURS.alarm }, note));
  }
  return y + 12;
}

function drawPanel({ x, y, ...panel }: Panel, width: number, marginLeft: number): Element {
  const svg = Plot.plot({
    ...MARGINS,
    height: Math.round(Math.max(230, 0.34 * width)),
    ...panel,
    document,
    width,
    marginLeft,
    x: { labelArrow: false, labelAnchor: "center", labelOffset: 34, tickSpacing: width < NARROW ? 55 : 90, ...x },
    y: { labelArrow: false, grid: true, tickSpacing: 40, ...y },
  });
  // A style sheet would be blocked by a strict content security policy, so the figure has only attributes.
  svg.querySelector("style")?.remove();
  for (const name of ["class", "font-family", "font-size"]) svg.removeAttribute(name);
  svg.setAttribute("overflow", "visible");
  svg.setAttribute("aria-hidden", "true");
  for (const path of svg.querySelectorAll("path"))
    path.setAttribute("d", path.getAttribute("d")?.replace(/(\.\d)\d+/g, "$1") ?? "");
  return svg;
}

/** Draws the panels, and again if a tick's label, such as 20,000,000, needs a wider margin. */
function drawPanels(panels: readonly Panel[], width: number): Element[] {
  const drawn = panels.map((panel) => drawPanel(panel, width, MARGINS.marginLeft));
  const labels = drawn.flatMap((svg) => [...svg.querySelectorAll('[aria-label="y-axis tick label"] text')]);
  const needed = Math.ceil(10 + CHARACTER.digit * Math.max(0, ...labels.map((label) => label.textContent.length)));
  return needed <= MARGINS.marginLeft
    ? drawn
    : panels.map((panel) => drawPanel(panel, width, Math.min(needed, width / 2)));
}

export function drawFigure(figure: Figure, options: PlotOptions): string {
  const { width = DEFAULT_WIDTH, title = figure.title } = options;
  const svg = element("svg", {
    xmlns: "http://www.w3.org/2000/svg",
    role: "img",
    color: COLOURS.ink,
    fill: COLOURS.ink,
    "font-family": "system-ui, sans-serif",
    "font-size": 12,
  });
  svg.append(element("title", {}, withoutControls(title)), element("rect", { width, height: "100%", fill: "#fff" }));
  let top = addHeading(svg, { ...figure, title: withoutControls(title) }, width);
  for (const panel of drawPanels(figure.panels, width)) {
    const group = element("g", { transform: `translate(0,${top})` });
    group.append(panel);
    svg.append(group);
    top += Number(panel.getAttribute("height"));
  }
  for (const [name, value] of Object.entries({ width, height: top, viewBox: `0 0 ${width} ${top}` }))
    svg.setAttribute(name, String(value));
  return svg.outerHTML;
}
