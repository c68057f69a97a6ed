import type { Format } from "./catalogue.js";
import type { EditOptions, Image, ImageLike, Operation } from "./types.js";
import { withoutGpu } from "./without-gpu.js";

export interface Difference {
  /** The texels whose bits differ. */
  differing: number;
  /** Those that are further apart than one code, or than the tolerance of a float format. */
  beyondTolerance: number;
  summary: string;
}

/** What the GPU is held to: the plain definition, on the CPU. It is slow, takes only images, and runs no effects. */
export function convert(
  image: ImageLike,
  format: Format,
  ops: readonly Operation[] = [],
  options: EditOptions = {},
): Promise<Image> {
  return withoutGpu((module) => module.convert(image, String(format), ops, options));
}

/** Compares two images of one format and shape. */
export function compare(one: ImageLike, other: ImageLike): Promise<Difference> {
  return withoutGpu((module) => module.compare(one, other));
}
