import type { Format } from "./catalogue.js";
import type { Image, ImageLike } from "./types.js";
import { withoutGpu } from "./without-gpu.js";

export type FileType = "dds" | "ktx2" | "png" | "jpg" | "tga" | "tif" | "exr" | "hdr" | "raw";
export type Transfer = "linear" | "srgb" | "pq" | "hlg";

export interface Decoded {
  /** The codes as they are stored. Block-compressed ones are decompressed. */
  image: Image;
  /** What the values mean. A 16-bit PNG, for one, has sRGB codes in a UNORM format. */
  transfer: Transfer | "other";
  type: FileType | "ktx";
  storedAs: string;
  /** A line for each thing that was ambiguous or dropped. */
  notes: string[];
}

export interface DecodeOptions {
  /** The most bytes that the image may take: 1 GiB by default. */
  maxSize?: number;
  /** The part or layer of an EXR. */
  part?: string;
}

export interface EncodeOptions {
  /** What the image's values mean, where its format does not say. */
  transfer?: Transfer;
  /** By default the format stays, or becomes the closest that the type of file holds. */
  format?: Format;
  /** Makes a full chain from the top mip. */
  mips?: boolean;
  /** JPEG's, from 1 to 100. */
  quality?: number;
  /** Compresses KTX2. */
  zstd?: boolean;
}

export interface Encoded {
  bytes: Uint8Array<ArrayBuffer>;
  /** A line for each thing that the file could not keep. */
  notes: string[];
}

/** Reads a file, whose content decides its type. */
export async function decode(file: Blob | ArrayBuffer | Uint8Array, options: DecodeOptions = {}): Promise<Decoded> {
  const whole = file instanceof Blob ? await file.arrayBuffer() : file;
  return withoutGpu((module) => module.decode(whole instanceof Uint8Array ? whole : new Uint8Array(whole), options));
}

/** Makes a file as `texelkit convert` does. */
export function encode(image: ImageLike, type: FileType, options: EncodeOptions = {}): Promise<Encoded> {
  return withoutGpu((module) => module.encode(image, String(type), options));
}
