import type { Effect, Operation, Parameter, Texture, Value } from "texelkit";
import type { Scale } from "./dom.js";

/** One operation in the stack. */
export interface Step {
  readonly id: number;
  /** An operation's name, or one of the two below. */
  readonly kind: string;
  readonly isOn: boolean;
  /** By the label of each one's slider. */
  readonly values: Readonly<Record<string, number>>;
  readonly text: string;
  /** The last text that compiled. */
  readonly effect?: Effect;
}

export const TYPED: string = "typed";
export const EFFECT: string = "effect";

function scale(label: string, min: number, max: number, value: number, step: number = 0.01): Scale {
  return { label, min, max, step, value };
}

/** The operations that have a card of their own. Any other can be typed. */
export const SCALES: Readonly<Record<string, readonly Scale[]>> = {
  exposure: [scale("stops", -4, 4, 0.5)],
  contrast: [scale("factor", 0, 3, 1.2), scale("pivot", 0, 1, 0.18)],
  saturation: [scale("factor", 0, 3, 1.4)],
  hue: [scale("degrees", -180, 180, 60, 1)],
  gamma: [scale("gamma", 0.2, 4, 1.4)],
  levels: [scale("black", 0, 1, 0.02), scale("white", 0, 1, 0.9), scale("gamma", 0.2, 4, 1)],
  multiply: [scale("red", 0, 2, 1.1), scale("green", 0, 2, 1), scale("blue", 0, 2, 0.8)],
  threshold: [scale("value", 0, 1, 0.25)],
  blur: [scale("sigma", 0, 32, 3, 0.1)],
  sharpen: [scale("amount", 0, 5, 1), scale("sigma", 0.3, 8, 1, 0.1)],
  "height-to-normal": [scale("strength", 0, 40, 8, 0.1)],
  "tonemap=aces": [],
  "auto-levels": [],
  grayscale: [],
  invert: [],
};

/** A slider for each element of a parameter, with a range that suits its type and its default. */
function scalesOfParameter({ name, type, default: given }: Parameter): Scale[] {
  if (type.startsWith("texture")) return [];
  const [, columns = 1, rows = 1] = /^(?:vec|mat)(\d)(?:x(\d))?/.exec(type) ?? [];
  const count = Number(columns) * Number(rows);
  return Array.from({ length: count }, (_, index) => {
    const label = count === 1 ? name : type.startsWith("vec") ? `${name}.${"xyzw"[index]}` : `${name}[${index}]`;
    const value = Number((given?.[index] ?? 1).toPrecision(7));
    if (type.includes("bool")) return scale(label, 0, 1, value, 1);
    const isReal = type.includes("f32");
    const max = Math.max(isReal ? 1 : 16, Math.ceil(2 * Math.abs(value)));
    return scale(label, value < 0 ? -max : 0, max, value, isReal ? 0.01 : 1);
  });
}

function withValues(scales: readonly Scale[], step: Step): Scale[] {
  return scales.map((one) => ({
    ...one,
    value: Object.hasOwn(step.values, one.label) ? (step.values[one.label] ?? 0) : one.value,
  }));
}

export function scalesOf(step: Step): Scale[] {
  return withValues(step.effect?.parameters.flatMap(scalesOfParameter) ?? SCALES[step.kind] ?? [], step);
}

/** As on the command line. */
export function spelling(step: Step): string {
  if (step.kind === TYPED) return step.text;
  const numbers = step.kind === EFFECT ? [] : scalesOf(step).map(({ value }) => value);
  return numbers.length > 0 ? `${step.kind}=${numbers}` : step.kind;
}

/** An effect's textures all get `picture`. */
export function operationsOf(step: Step, picture: Texture): Operation[] {
  if (step.kind !== EFFECT) return spelling(step).trim() ? [spelling(step)] : [];
  const value = (parameter: Parameter): [string, Value] => {
    const numbers = withValues(scalesOfParameter(parameter), step).map((one) => one.value);
    return [parameter.name, numbers.length > 0 ? numbers : picture];
  };
  return step.effect ? [step.effect.with(Object.fromEntries(step.effect.parameters.map(value)))] : [];
}
