// A slider for each parameter, on a scale on which equal steps matter about equally.
import type { SvModel } from "../src/model/model.ts";
import { find, showValue } from "./dom.ts";

interface Scale {
  readonly toPlace: (value: number) => number;
  readonly toValue: (place: number) => number;
  /** The usual values. A slider grows to take in any other. */
  readonly range: (fitted: number) => readonly [number, number];
  readonly step: number;
  readonly digits: number;
}

const LOGARITHMIC = { toPlace: Math.log, toValue: Math.exp, step: 0.02, digits: 3 };
const SCALES = {
  a: { toPlace: Math.atanh, toValue: Math.tanh, range: () => [0, 0.9995], step: 0.02, digits: 4 },
  sigma: { ...LOGARITHMIC, range: () => [0.02, 3] },
  psi: { ...LOGARITHMIC, range: (fitted) => [fitted / 5, fitted * 5] },
  leverage: { toPlace: Number, toValue: Number, range: () => [-3, 3], step: 0.05, digits: 3 },
  dofU: {
    toPlace: (dof) => (dof - 1) / 2,
    toValue: (place) => 2 * place + 1,
    range: () => [3, 31],
    step: 1,
    digits: 3,
  },
} satisfies Partial<Record<keyof SvModel, Scale>>;

type Name = keyof typeof SCALES;

function show(slider: HTMLInputElement, value: number): void {
  const { digits } = SCALES[slider.name as Name];
  const shown = Number(value.toPrecision(digits));
  // An a of 0.99999 is not 1.
  showValue(slider, String(slider.name === "a" && Math.abs(shown) === 1 ? Number(value.toFixed(8)) : shown));
}

export function setSliders(model: SvModel): void {
  for (const [name, { toPlace, range, step }] of Object.entries<Scale>(SCALES)) {
    const value = model[name as Name];
    const [low, high] = range(value);
    const slider = find<HTMLInputElement>(`#parameters [name=${name}]`);
    slider.min = String(Math.floor(toPlace(Math.min(low, value)) / step));
    slider.max = String(Math.ceil(toPlace(Math.max(high, value)) / step));
    slider.valueAsNumber = Math.round(toPlace(value) / step);
    show(slider, value);
  }
}

/** The model with the value of the slider that has moved. The others keep all their digits. */
export function moveSlider(model: SvModel, slider: HTMLInputElement): SvModel {
  const { toValue, step } = SCALES[slider.name as Name];
  const value = toValue(slider.valueAsNumber * step);
  show(slider, value);
  return { ...model, [slider.name]: value };
}
