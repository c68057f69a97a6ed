// Written by scripts/record-types.js. An error here is a change that breaks a user's program.

import type * as texelkit from "texelkit";
import type * as files from "texelkit/files";
import type * as reference from "texelkit/reference";
import type * as wgsl from "texelkit/wgsl";
import type * as Rules from "./rules.js";

export type Format = DxgiName | WebGpuName;
export type Check_Format = Rules.Nothing<Rules.BrokenUnion<Format, texelkit.Format>>;

export type ReleasedKind = "unorm" | "snorm" | "srgb" | "uint" | "sint" | "float" | "sharedexp" | "xrbias";
export type Kind = texelkit.Kind;
export type Check_Kind = Rules.Nothing<Rules.BrokenUnion<ReleasedKind, Kind>>;

export interface Field {
  readonly kind: Kind;
  readonly offset: number;
  readonly bits: number;
}
export type Check_Field = Rules.Nothing<Rules.BrokenInterface<Field, texelkit.Field>>;

export interface FormatInfo {
  readonly name: DxgiName;
  readonly webgpu: WebGpuName | null;
  readonly bytes: number;
  readonly kind: Kind;
  readonly fields: readonly (Field | null)[];
}
export type Check_FormatInfo = Rules.Nothing<Rules.BrokenInterface<FormatInfo, texelkit.FormatInfo>>;

export interface OperationInfo {
  readonly name: string;
  readonly usage: string;
  readonly help: string;
  readonly examples: readonly string[];
}
export type Check_OperationInfo = Rules.Nothing<Rules.BrokenInterface<OperationInfo, texelkit.OperationInfo>>;

export declare const formats: readonly FormatInfo[];
export type Check_formats = Rules.Nothing<Rules.BrokenValue<typeof formats, typeof texelkit.formats>>;

export declare const operations: readonly OperationInfo[];
export type Check_operations = Rules.Nothing<Rules.BrokenValue<typeof operations, typeof texelkit.operations>>;

export declare const blendModes: readonly BlendMode[];
export type Check_blendModes = Rules.Nothing<Rules.BrokenValue<typeof blendModes, typeof texelkit.blendModes>>;

export declare function formatInfo(format: Format): FormatInfo;
export type Check_formatInfo = Rules.Nothing<Rules.BrokenValue<typeof formatInfo, typeof texelkit.formatInfo>>;

export interface OpenOptions {
  powerPreference?: GPUPowerPreference;
  scratchLimit?: number;
}
export type Check_OpenOptions = Rules.Nothing<Rules.BrokenInterface<OpenOptions, texelkit.OpenOptions>>;

export interface TextureOptions {
  label?: string;
  usage?: GPUTextureUsageFlags;
}
export type Check_TextureOptions = Rules.Nothing<Rules.BrokenInterface<TextureOptions, texelkit.TextureOptions>>;

export interface MipOptions {
  alpha?: "weighted" | "independent";
  region?: Region;
}
export type Check_MipOptions = Rules.Nothing<Rules.BrokenInterface<MipOptions, texelkit.MipOptions>>;

export declare function open(options?: OpenOptions): Promise<Editor>;
export type Check_open = Rules.Nothing<Rules.BrokenValue<typeof open, typeof texelkit.open>>;

export declare class ReleasedEditor {
  readonly device: GPUDevice;
  readonly tables: "compact" | "indexed";
  createTexture(descriptor: Descriptor & TextureOptions): Texture;
  upload(image: ImageLike, options?: TextureOptions): Texture;
  wrap(
    texture: GPUTexture,
    options?: {
      cube?: boolean;
    },
  ): Texture;
  write(texture: Texture, image: ImageLike): void;
  edit(texture: Texture, ops: readonly Operation[], options?: EditOptions): void;
  convert(source: Texture, target: Texture, ops?: readonly Operation[], options?: EditOptions): void;
  prepare(source: Texture, target: Texture, ops: readonly Operation[], options?: EditOptions): Promise<void>;
  generateMips(texture: Texture, options?: MipOptions): void;
  read(texture: Texture): Promise<Image>;
  measure(texture: Texture, region?: Region): Promise<Statistics>;
  history(texture: Texture, budget?: number): History;
  effect(wgsl: string, name?: string): Promise<Effect>;
}
export type Editor = texelkit.Editor;
export type Check_Editor = Rules.Nothing<
  | Rules.BrokenInstance<ReleasedEditor, Editor>
  | Rules.BrokenParameters<ConstructorParameters<typeof ReleasedEditor>, ConstructorParameters<typeof texelkit.Editor>>
>;

export interface Parameter {
  readonly name: string;
  readonly type: string;
  readonly unit: string;
  readonly default: readonly number[] | undefined;
}
export type Check_Parameter = Rules.Nothing<Rules.BrokenInterface<Parameter, texelkit.Parameter>>;

export type Value = number | boolean | string | readonly number[] | readonly (readonly number[])[] | Picture;
export type Check_Value = Rules.Nothing<Rules.BrokenUnion<Value, texelkit.Value>>;

export interface BoundEffect {
  readonly parcel: unknown;
  readonly textures: readonly {
    readonly name: string;
    readonly texture: Picture;
  }[];
}
export type Check_BoundEffect = Rules.Nothing<Rules.BrokenInterface<BoundEffect, texelkit.BoundEffect>>;

export declare class ReleasedEffect {
  readonly parameters: readonly Parameter[];
  with(values?: Readonly<Record<string, Value>>): BoundEffect;
}
export type Effect = texelkit.Effect;
export type Check_Effect = Rules.Nothing<
  | Rules.BrokenInstance<ReleasedEffect, Effect>
  | Rules.BrokenParameters<ConstructorParameters<typeof ReleasedEffect>, ConstructorParameters<typeof texelkit.Effect>>
>;

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly reason: string;
}
export type Check_Place = Rules.Nothing<Rules.BrokenInterface<Place, texelkit.Place>>;

export declare class ReleasedTexelkitError extends Error {
  readonly name: string;
  readonly place: Place | undefined;
  constructor(message: string, place?: Place);
}
export type TexelkitError = texelkit.TexelkitError;
export type Check_TexelkitError = Rules.Nothing<
  | Rules.BrokenInstance<ReleasedTexelkitError, TexelkitError>
  | Rules.BrokenParameters<
      ConstructorParameters<typeof ReleasedTexelkitError>,
      ConstructorParameters<typeof texelkit.TexelkitError>
    >
>;

export declare class ReleasedHistory {
  edit(ops: readonly Operation[], options?: EditOptions): void;
  amend(ops: readonly Operation[], options?: EditOptions): void;
  undo(): boolean;
  redo(): boolean;
  get undoable(): number;
  get redoable(): number;
  get bytes(): number;
  destroy(): void;
}
export type History = texelkit.History;
export type Check_History = Rules.Nothing<
  | Rules.BrokenInstance<ReleasedHistory, History>
  | Rules.BrokenParameters<
      ConstructorParameters<typeof ReleasedHistory>,
      ConstructorParameters<typeof texelkit.History>
    >
>;

export type ReleasedRoute = "alias" | "storage" | "portable" | "render";
export type Route = texelkit.Route;
export type Check_Route = Rules.Nothing<Rules.BrokenUnion<ReleasedRoute, Route>>;

export declare class ReleasedTexture {
  readonly format: DxgiName;
  readonly dimension: Dimension;
  readonly width: number;
  readonly height: number;
  readonly layers: number;
  readonly mips: number;
  readonly route: Route;
  readonly gpuTexture: GPUTexture;
  premultiplied: boolean;
  view(): GPUTextureView;
  reinterpret(format: Format): Texture;
  destroy(): void;
}
export type Texture = texelkit.Texture;
export type Check_Texture = Rules.Nothing<
  | Rules.BrokenInstance<ReleasedTexture, Texture>
  | Rules.BrokenParameters<
      ConstructorParameters<typeof ReleasedTexture>,
      ConstructorParameters<typeof texelkit.Texture>
    >
>;

export type ReleasedDimension = "1d" | "2d" | "cube" | "3d";
export type Dimension = texelkit.Dimension;
export type Check_Dimension = Rules.Nothing<Rules.BrokenUnion<ReleasedDimension, Dimension>>;

export interface Descriptor {
  format: Format;
  width: number;
  height?: number;
  layers?: number;
  mips?: number | "all";
  dimension?: Dimension;
  premultiplied?: boolean;
}
export type Check_Descriptor = Rules.Nothing<Rules.BrokenInterface<Descriptor, texelkit.Descriptor>>;

export interface ImageLike extends Descriptor {
  data: ArrayBufferView;
}
export type Check_ImageLike = Rules.Nothing<Rules.BrokenInterface<ImageLike, texelkit.ImageLike>>;

export interface Image extends Required<ImageLike> {
  format: DxgiName;
  mips: number;
  data: Uint8Array<ArrayBuffer>;
}
export type Check_Image = Rules.Nothing<Rules.BrokenInterface<Image, texelkit.Image>>;

export type Picture = Texture | ImageLike;
export type Check_Picture = Rules.Nothing<Rules.BrokenUnion<Picture, texelkit.Picture>>;

export interface Region {
  rect?: readonly [x: number, y: number, width: number, height: number];
  layers?: readonly [first: number, end: number];
  mip?: number;
}
export type Check_Region = Rules.Nothing<Rules.BrokenInterface<Region, texelkit.Region>>;

export interface Dab {
  x: number;
  y: number;
  radius: number;
  color: readonly [number, number, number, number];
  hardness?: number;
  flow?: number;
}
export type Check_Dab = Rules.Nothing<Rules.BrokenInterface<Dab, texelkit.Dab>>;

export interface Stroke {
  stroke: readonly Dab[];
  mode?: BlendMode;
  stamp?: Picture;
}
export type Check_Stroke = Rules.Nothing<Rules.BrokenInterface<Stroke, texelkit.Stroke>>;

export type Operation = string | Stroke | BoundEffect;
export type Check_Operation = Rules.Nothing<Rules.BrokenUnion<Operation, texelkit.Operation>>;

export interface EditOptions {
  region?: Region;
  rounding?: "zero" | "nearest";
  dither?: boolean;
  edge?: "clamp" | "wrap" | "mirror";
  alpha?: "straight" | "premultiplied" | "data";
  landing?: readonly [x: number, y: number, layer: number];
  files?: Readonly<Record<string, Picture | string>>;
}
export type Check_EditOptions = Rules.Nothing<Rules.BrokenInterface<EditOptions, texelkit.EditOptions>>;

export interface ChannelStatistics {
  min: number | undefined;
  max: number | undefined;
  mean: number | undefined;
  nans: number;
  infinities: number;
  histogram: number[];
}
export type Check_ChannelStatistics = Rules.Nothing<
  Rules.BrokenInterface<ChannelStatistics, texelkit.ChannelStatistics>
>;

export interface Statistics {
  texels: number;
  firstStop: number | undefined;
  channels: (ChannelStatistics | undefined)[];
}
export type Check_Statistics = Rules.Nothing<Rules.BrokenInterface<Statistics, texelkit.Statistics>>;

export type ReleasedFileType = "dds" | "ktx2" | "png" | "jpg" | "tga" | "tif" | "exr" | "hdr" | "raw";
export type FileType = files.FileType;
export type Check_FileType = Rules.Nothing<Rules.BrokenUnion<ReleasedFileType, FileType>>;

export type ReleasedTransfer = "linear" | "srgb" | "pq" | "hlg";
export type Transfer = files.Transfer;
export type Check_Transfer = Rules.Nothing<Rules.BrokenUnion<ReleasedTransfer, Transfer>>;

export interface Decoded {
  image: Image;
  transfer: Transfer | "other";
  type: FileType | "ktx";
  storedAs: string;
  notes: string[];
}
export type Check_Decoded = Rules.Nothing<Rules.BrokenInterface<Decoded, files.Decoded>>;

export interface DecodeOptions {
  maxSize?: number;
  part?: string;
}
export type Check_DecodeOptions = Rules.Nothing<Rules.BrokenInterface<DecodeOptions, files.DecodeOptions>>;

export interface EncodeOptions {
  transfer?: Transfer;
  format?: Format;
  mips?: boolean;
  quality?: number;
  zstd?: boolean;
}
export type Check_EncodeOptions = Rules.Nothing<Rules.BrokenInterface<EncodeOptions, files.EncodeOptions>>;

export interface Encoded {
  bytes: Uint8Array<ArrayBuffer>;
  notes: string[];
}
export type Check_Encoded = Rules.Nothing<Rules.BrokenInterface<Encoded, files.Encoded>>;

export declare function decode(file: Blob | ArrayBuffer | Uint8Array, options?: DecodeOptions): Promise<Decoded>;
export type Check_decode = Rules.Nothing<Rules.BrokenValue<typeof decode, typeof files.decode>>;

export declare function encode(image: ImageLike, type: FileType, options?: EncodeOptions): Promise<Encoded>;
export type Check_encode = Rules.Nothing<Rules.BrokenValue<typeof encode, typeof files.encode>>;

export interface Difference {
  differing: number;
  beyondTolerance: number;
  summary: string;
}
export type Check_Difference = Rules.Nothing<Rules.BrokenInterface<Difference, reference.Difference>>;

export declare function convert(
  image: ImageLike,
  format: Format,
  ops?: readonly Operation[],
  options?: EditOptions,
): Promise<Image>;
export type Check_convert = Rules.Nothing<Rules.BrokenValue<typeof convert, typeof reference.convert>>;

export declare function compare(one: ImageLike, other: ImageLike): Promise<Difference>;
export type Check_compare = Rules.Nothing<Rules.BrokenValue<typeof compare, typeof reference.compare>>;

export type ReleasedTables = "compact" | "indexed";
export type Tables = wgsl.Tables;
export type Check_Tables = Rules.Nothing<Rules.BrokenUnion<ReleasedTables, Tables>>;

export declare function library(tables?: Tables): string;
export type Check_library = Rules.Nothing<Rules.BrokenValue<typeof library, typeof wgsl.library>>;

export declare function forFormats(formats: readonly Format[], tables?: Tables): string;
export type Check_forFormats = Rules.Nothing<Rules.BrokenValue<typeof forFormats, typeof wgsl.forFormats>>;

export type ReleasedDxgiName =
  | "R32G32B32A32_FLOAT"
  | "R32G32B32A32_UINT"
  | "R32G32B32A32_SINT"
  | "R32G32B32_FLOAT"
  | "R32G32B32_UINT"
  | "R32G32B32_SINT"
  | "R16G16B16A16_FLOAT"
  | "R16G16B16A16_UNORM"
  | "R16G16B16A16_UINT"
  | "R16G16B16A16_SNORM"
  | "R16G16B16A16_SINT"
  | "R32G32_FLOAT"
  | "R32G32_UINT"
  | "R32G32_SINT"
  | "R10G10B10A2_UNORM"
  | "R10G10B10A2_UINT"
  | "R11G11B10_FLOAT"
  | "R8G8B8A8_UNORM"
  | "R8G8B8A8_UNORM_SRGB"
  | "R8G8B8A8_UINT"
  | "R8G8B8A8_SNORM"
  | "R8G8B8A8_SINT"
  | "R16G16_FLOAT"
  | "R16G16_UNORM"
  | "R16G16_UINT"
  | "R16G16_SNORM"
  | "R16G16_SINT"
  | "R32_FLOAT"
  | "R32_UINT"
  | "R32_SINT"
  | "R8G8_UNORM"
  | "R8G8_UINT"
  | "R8G8_SNORM"
  | "R8G8_SINT"
  | "R16_FLOAT"
  | "R16_UNORM"
  | "R16_UINT"
  | "R16_SNORM"
  | "R16_SINT"
  | "R8_UNORM"
  | "R8_UINT"
  | "R8_SNORM"
  | "R8_SINT"
  | "A8_UNORM"
  | "R9G9B9E5_SHAREDEXP"
  | "B5G6R5_UNORM"
  | "B5G5R5A1_UNORM"
  | "B8G8R8A8_UNORM"
  | "B8G8R8X8_UNORM"
  | "R10G10B10_XR_BIAS_A2_UNORM"
  | "B8G8R8A8_UNORM_SRGB"
  | "B8G8R8X8_UNORM_SRGB"
  | "B4G4R4A4_UNORM"
  | "A4B4G4R4_UNORM";
export type DxgiName = texelkit.DxgiName;
export type Check_DxgiName = Rules.Nothing<Rules.BrokenUnion<ReleasedDxgiName, DxgiName>>;

export type ReleasedWebGpuName =
  | "rgba32float"
  | "rgba32uint"
  | "rgba32sint"
  | "rgba16float"
  | "rgba16unorm"
  | "rgba16uint"
  | "rgba16snorm"
  | "rgba16sint"
  | "rg32float"
  | "rg32uint"
  | "rg32sint"
  | "rgb10a2unorm"
  | "rgb10a2uint"
  | "rg11b10ufloat"
  | "rgba8unorm"
  | "rgba8unorm-srgb"
  | "rgba8uint"
  | "rgba8snorm"
  | "rgba8sint"
  | "rg16float"
  | "rg16unorm"
  | "rg16uint"
  | "rg16snorm"
  | "rg16sint"
  | "r32float"
  | "r32uint"
  | "r32sint"
  | "rg8unorm"
  | "rg8uint"
  | "rg8snorm"
  | "rg8sint"
  | "r16float"
  | "r16unorm"
  | "r16uint"
  | "r16snorm"
  | "r16sint"
  | "r8unorm"
  | "r8uint"
  | "r8snorm"
  | "r8sint"
  | "rgb9e5ufloat"
  | "bgra8unorm"
  | "bgra8unorm-srgb";
export type WebGpuName = NonNullable<texelkit.FormatInfo["webgpu"]>;
export type Check_WebGpuName = Rules.Nothing<Rules.BrokenUnion<ReleasedWebGpuName, WebGpuName>>;

export type ReleasedBlendMode =
  | "normal"
  | "multiply"
  | "screen"
  | "overlay"
  | "darken"
  | "lighten"
  | "color-dodge"
  | "color-burn"
  | "hard-light"
  | "soft-light"
  | "difference"
  | "exclusion"
  | "add"
  | "erase";
export type BlendMode = texelkit.BlendMode;
export type Check_BlendMode = Rules.Nothing<Rules.BrokenUnion<ReleasedBlendMode, BlendMode>>;
