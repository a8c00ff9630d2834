// Argument checks. Each error names the value it got and what is allowed; nothing is coerced.

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value === undefined) return "missing";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  return String(value);
}

/** `allowed` completes the sentence "NAME must be ...". */
export function checkNumber(
  name: string,
  value: unknown,
  allowed: string,
  accepts: (value: number) => boolean,
): number {
  if (typeof value === "number" && accepts(value)) return value;
  throw new (typeof value === "number" ? RangeError : TypeError)(
    `${name} must be ${allowed}, but it is ${show(value)}`,
  );
}

export function checkFinite(name: string, value: unknown, allowed: string = "a finite number"): number {
  return checkNumber(name, value, allowed, Number.isFinite);
}

export function checkPositive(name: string, value: unknown): number {
  return checkNumber(name, value, "a positive number", (x) => x > 0 && x < Infinity);
}

/** Checks each item under its own name, such as `poles[2]`. */
export function checkList<Item>(name: string, value: unknown, check: (name: string, item: unknown) => Item): Item[] {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value))
    throw new TypeError(`${name} must be an array, but it is ${show(value)}`);
  return Array.from(value as ArrayLike<unknown>, (item, k) => check(`${name}[${k}]`, item));
}

export function checkInstance<Instance>(
  name: string,
  value: unknown,
  isOne: (value: unknown) => value is Instance,
  allowed: string,
): Instance {
  if (isOne(value)) return value;
  throw new TypeError(`${name} must be ${allowed}, but it is ${show(value)}`);
}

export function checkText(name: string, value: unknown): string {
  return checkInstance(name, value, (item) => typeof item === "string", "text");
}

export function checkInteger(name: string, value: unknown, least: number, most: number = Infinity): number {
  // A filter checks at every step, so the message waits until it is needed.
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  const allowed = `a whole number ${most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`}`;
  return checkNumber(name, value, allowed, () => false);
}

export function checkChoice<Choice>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new RangeError(`${name} must be ${choices.map(show).join(" or ")}, but it is ${show(value)}`);
}

/** Refuses unknown keys, so that a misspelt option cannot pass for its default. */
export function checkKeys(name: string, value: unknown, keys: readonly string[]): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new TypeError(`${name} must be an object, but it is ${show(value)}`);
  }
  const unknown = Object.keys(value).find((key) => !keys.includes(key));
  if (unknown !== undefined) throw new TypeError(`${show(unknown)} is not among ${name}, which are ${keys.join(", ")}`);
}

export function checkReturn(name: string, value: unknown): number {
  return checkNumber(name, value, "a finite number, or NaN for a missing observation", (y) => Math.abs(y) !== Infinity);
}

export function checkReturns(returns: ArrayLike<number>): void {
  if (typeof returns !== "object" || typeof returns?.length !== "number") {
    throw new TypeError(`returns must be an array of numbers, but it is ${show(returns)}`);
  }
  for (let t = 0; t < returns.length; t++) if (!Number.isFinite(returns[t])) checkReturn(`returns[${t}]`, returns[t]);
}

export function checkMeasure(name: string, value: unknown): number {
  return checkNumber(
    name,
    value,
    "a positive number, or 0 or NaN for a missing measure",
    (r) => !(r < 0) && r !== Infinity,
  );
}

export function checkProbability(name: string, value: unknown, example: string = "0.9"): number {
  return checkNumber(name, value, `a probability strictly between 0 and 1, such as ${example}`, (p) => p > 0 && p < 1);
}
