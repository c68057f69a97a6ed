import { Texture } from "./texture.js";
import type { EditOptions, Operation } from "./types.js";

function picture(value: unknown): unknown {
  if (!(value instanceof Texture)) return value;
  return Object.assign(Texture.handle(value).share(), { premultiplied: value.premultiplied });
}

function operation(op: Operation): unknown {
  if (typeof op !== "object" || op === null) return op;
  if ("stamp" in op) return { ...op, stamp: picture(op.stamp) };
  if ("textures" in op)
    return { ...op, textures: op.textures.map(({ name, texture }) => ({ name, texture: picture(texture) })) };
  return op;
}

/** Operations and options as the wasm module takes them, with a handle of its own in place of each texture. */
export function lower(
  source: Texture,
  ops: readonly Operation[],
  options: EditOptions,
): [ops: unknown, options: unknown] {
  const marked = source.premultiplied ? { alpha: "premultiplied" } : {};
  const files = Object.entries(options.files ?? {}).map(([name, file]) => [name, picture(file)]);
  return [Array.isArray(ops) ? ops.map(operation) : ops, { ...marked, ...options, files: Object.fromEntries(files) }];
}
