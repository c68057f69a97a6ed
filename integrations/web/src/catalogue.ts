import { TexelkitError } from "./error.js";
import data, { type BlendMode, type DxgiName, type WebGpuName } from "./generated/catalogue.js";

export type { BlendMode, DxgiName };

/** A format by its DXGI or its WebGPU name. Results always have the DXGI one. */
export type Format = DxgiName | WebGpuName;

export type Kind = "unorm" | "snorm" | "srgb" | "uint" | "sint" | "float" | "sharedexp" | "xrbias";

/** Where a channel lies in a little-endian texel. */
export interface Field {
  readonly kind: Kind;
  readonly offset: number;
  readonly bits: number;
}

export interface FormatInfo {
  readonly name: DxgiName;
  readonly webgpu: WebGpuName | null;
  readonly bytes: number;
  readonly kind: Kind;
  /** Red, green, blue and alpha, for those that are stored. */
  readonly fields: readonly (Field | null)[];
}

export interface OperationInfo {
  readonly name: string;
  readonly usage: string;
  readonly help: string;
  readonly examples: readonly string[];
}

interface Catalogue {
  readonly formats: readonly FormatInfo[];
  readonly operations: readonly OperationInfo[];
  readonly blendModes: readonly BlendMode[];
}

const catalogue: Catalogue = data as Catalogue;
export const formats: readonly FormatInfo[] = catalogue.formats;
export const operations: readonly OperationInfo[] = catalogue.operations;
export const blendModes: readonly BlendMode[] = catalogue.blendModes;

export function formatInfo(format: Format): FormatInfo {
  const fold = (name: string): string =>
    String(name)
      .replace(/^dxgi_format_|[-_]/gi, "")
      .toLowerCase();
  const found = formats.find(({ name, webgpu }) => [name, webgpu ?? name].map(fold).includes(fold(format)));
  if (!found) throw new TexelkitError(`unknown format ${JSON.stringify(format)}`);
  return found;
}
