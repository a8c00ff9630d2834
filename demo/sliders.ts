// A slider for each parameter that a fit estimates, on the scale of its search.
import { FITTED_NAMES, showParameter } from "../src/estimate/format-fit.ts";
import { completed, matters, type SvModel } from "../src/model/model.ts";
import { type Coordinate, PARAMETERS, type ParameterName } from "../src/model/parameters.ts";
import { find, showValue } from "./dom.ts";

const STEP = 0.02;
/** A whole number moves from one odd value to the next. */
const ODD: Pick<Coordinate, "of" | "back"> = {
  of: (dof) => (STEP * (dof - 1)) / 2,
  back: (x) => 2 * Math.round(x / STEP) + 1,
};

/** The model that the sliders were set to. Their scales keep to it, so that one slider never moves another's value. */
let anchor: SvModel;

function scaleOf(name: ParameterName): typeof ODD {
  return PARAMETERS[name].whole ? ODD : (PARAMETERS[name].coordinate as Coordinate);
}

function sliderFor(name: ParameterName, value: number): HTMLElement {
  const { help, usual, hasUnit } = PARAMETERS[name];
  const [low, high] = usual.map((edge) => (hasUnit ? edge * anchor.psi : edge));
  const placeOf = (of: number): number => scaleOf(name).of(of, anchor) / STEP;
  const slider = Object.assign(document.createElement("input"), { name, type: "range" });
  slider.min = String(Math.floor(placeOf(Math.min(low, value))));
  slider.max = String(Math.ceil(placeOf(Math.max(high, value))));
  slider.valueAsNumber = Math.round(placeOf(value));
  const label = Object.assign(document.createElement("label"), { title: help });
  label.append(`${name} `, document.createElement("output"), slider);
  showValue(slider, showParameter(name, value, value));
  return label;
}

export function setSliders(model: SvModel): void {
  anchor = model;
  const focused = (document.activeElement as HTMLInputElement | null)?.name;
  const complete = completed(model);
  const hasSlider = (name: ParameterName): boolean =>
    name in complete && (!PARAMETERS[name].needs || matters(model, name));
  const form = find<HTMLFormElement>("#parameters");
  form.replaceChildren(...FITTED_NAMES.filter(hasSlider).map((name) => sliderFor(name, complete[name] as number)));
  if (focused) (form.elements.namedItem(focused) as HTMLElement | null)?.focus();
}

/** The model with the value of the slider that has moved. The others keep all their digits. */
export function moveSlider(model: SvModel, slider: HTMLInputElement): SvModel {
  const name = slider.name as ParameterName;
  const value = scaleOf(name).back(slider.valueAsNumber * STEP, anchor);
  showValue(slider, showParameter(name, value, value));
  return { ...model, [name]: value };
}
