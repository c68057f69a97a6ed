import type { BlendMode, DxgiName, Format } from "./catalogue.js";
import type { BoundEffect } from "./effect.js";
import type { Texture } from "./texture.js";

export type Dimension = "1d" | "2d" | "cube" | "3d";

export interface Descriptor {
  format: Format;
  width: number;
  height?: number;
  /** Array layers, six for each cube, or a volume's depth. */
  layers?: number;
  mips?: number | "all";
  dimension?: Dimension;
  premultiplied?: boolean;
}

/** Texels with no padding: mip after mip, and in each, layer after layer. */
export interface ImageLike extends Descriptor {
  data: ArrayBufferView;
}

export interface Image extends Required<ImageLike> {
  format: DxgiName;
  mips: number;
  data: Uint8Array<ArrayBuffer>;
}

/** An image is uploaded for each call, so what is used often should be a texture. */
export type Picture = Texture | ImageLike;

/** Without a mip it counts in the top one, and each smaller mip is edited over the same area. */
export interface Region {
  rect?: readonly [x: number, y: number, width: number, height: number];
  layers?: readonly [first: number, end: number];
  mip?: number;
}

/** One touch of a brush, in texels. The middle of the first texel is 0.5, 0.5. */
export interface Dab {
  x: number;
  y: number;
  radius: number;
  /** Decoded RGB, so linear light for sRGB formats, and straight alpha. */
  color: readonly [number, number, number, number];
  /** The part of the radius that is fully covered: by default 1. */
  hardness?: number;
  /** Scales alpha: by default 1. */
  flow?: number;
}

export interface Stroke {
  stroke: readonly Dab[];
  mode?: BlendMode;
  stamp?: Picture;
}

/** A string is spelt as on the command line: `"exposure=-1"`. */
export type Operation = string | Stroke | BoundEffect;

export interface EditOptions {
  region?: Region;
  /** For 16-, 11- and 10-bit floats. */
  rounding?: "zero" | "nearest";
  dither?: boolean;
  /** What filters find beyond the border. */
  edge?: "clamp" | "wrap" | "mirror";
  /** What the source's alpha means to filters, blends and strokes. */
  alpha?: "straight" | "premultiplied" | "data";
  /** Where a conversion's result begins in a larger target. */
  landing?: readonly [x: number, y: number, layer: number];
  /** What `blend=NAME` and `lut=NAME` name: a picture, or the text of a .cube file. */
  files?: Readonly<Record<string, Picture | string>>;
}

export interface ChannelStatistics {
  /** Of the finite decoded values, if there are any. */
  min: number | undefined;
  max: number | undefined;
  mean: number | undefined;
  nans: number;
  infinities: number;
  /** 256 counts. */
  histogram: number[];
}

export interface Statistics {
  texels: number;
  /** If it is set, the bins span 32 stops from 2 to this power. Otherwise they span the codes evenly. */
  firstStop: number | undefined;
  /** Red, green, blue and alpha, for those that are stored. */
  channels: (ChannelStatistics | undefined)[];
}
