import { TexelkitError } from "./error.js";
import type * as wasm from "./generated/effects.js";
import type { Picture } from "./types.js";

export interface Parameter {
  /** A struct's member is `outer.inner`. */
  readonly name: string;
  /** As in WGSL: `f32`, `vec3<f32>`, `mat3x3<f32>`, `texture_2d`. */
  readonly type: string;
  /** What the shader expects, or an empty string. */
  readonly unit: string;
  /** Its elements, row by row. */
  readonly default: readonly number[] | undefined;
}

/** A matrix goes by rows. A string is read as by `--set`, so it may have a unit. */
export type Value = number | boolean | string | readonly number[] | readonly (readonly number[])[] | Picture;

/** An effect with its values: an operation. */
export interface BoundEffect {
  readonly parcel: unknown;
  readonly textures: readonly { readonly name: string; readonly texture: Picture }[];
}

function toText(value: unknown): string {
  return Array.isArray(value) ? value.join(Array.isArray(value[0]) ? ";" : ",") : String(value);
}

/** WGSL that the browser has accepted as an operation. */
export class Effect {
  readonly parameters: readonly Parameter[];
  readonly #handle: wasm.Effect;

  /** @internal */
  constructor(handle: wasm.Effect) {
    this.#handle = handle;
    this.parameters = handle.parameters();
  }

  /** The effect with these values, and its defaults for the rest. Other values compile nothing. */
  with(values: Readonly<Record<string, Value>> = {}): BoundEffect {
    const names = this.parameters.filter(({ type }) => type.startsWith("texture")).map(({ name }) => name);
    const textures = names.map((name) => {
      const texture = values[name];
      if (typeof texture !== "object" || Array.isArray(texture)) {
        throw new TexelkitError(`parameter "${name}": it needs a texture or an image`);
      }
      return { name, texture: texture as Picture };
    });
    const numeric = Object.keys(values).filter((name) => !names.includes(name));
    return {
      parcel: this.#handle.bind(
        numeric,
        numeric.map((name) => toText(values[name])),
      ),
      textures,
    };
  }
}
