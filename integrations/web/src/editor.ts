import { Effect } from "./effect.js";
import { TexelkitError } from "./error.js";
import * as wasm from "./generated/gpu.js";
import { History } from "./history.js";
import { loader } from "./load.js";
import { lower } from "./lower.js";
import { Texture } from "./texture.js";
import type { Descriptor, EditOptions, Image, ImageLike, Operation, Region, Statistics } from "./types.js";

const loadGpu: () => Promise<typeof wasm> = loader("the GPU", async () => wasm);
const loadEffects: () => Promise<typeof import("./generated/effects.js")> = loader(
  "effects",
  () => import("./generated/effects.js"),
);

export interface OpenOptions {
  powerPreference?: GPUPowerPreference;
  /** The most bytes in the scratch buffer: 16 MiB by default. */
  scratchLimit?: number;
}

export interface TextureOptions {
  label?: string;
  /** `RENDER_ATTACHMENT` and `STORAGE_BINDING`, if you want them. It can always be sampled and copied. */
  usage?: GPUTextureUsageFlags;
}

export interface MipOptions {
  /** Whether alpha weights the colour, as it does by default, or is averaged by itself. */
  alpha?: "weighted" | "independent";
  /** Only what depends on this is made again. */
  region?: Region;
}

/** Opens a device with all of its adapter's features and limits, and an editor on it. */
export async function open(options: OpenOptions = {}): Promise<Editor> {
  if (!globalThis.navigator?.gpu) {
    const why = globalThis.isSecureContext === false ? "a page needs HTTPS or localhost for" : "this browser has no";
    throw new TexelkitError(`${why} WebGPU`);
  }
  return new Editor(await (await loadGpu()).open(options));
}

/** Each call submits its own commands, in order with the page's. One that throws has done nothing. */
export class Editor {
  /** For the page to share: `new WebGPURenderer({ device })`. */
  readonly device: GPUDevice;
  /** The form of `texelkit/wgsl` that suits the adapter. */
  readonly tables: "compact" | "indexed";
  readonly #handle: wasm.Editor;
  #loss: string | undefined;

  /** @internal */
  constructor(handle: wasm.Editor) {
    this.#handle = handle;
    this.device = handle.device();
    this.tables = handle.tables() === "indexed" ? "indexed" : "compact";
    this.device.lost.then(({ message }) => {
      this.#loss = message;
    });
  }

  get #editor(): wasm.Editor {
    if (this.#loss !== undefined) throw new TexelkitError(`the GPU failed: the device was lost. ${this.#loss}`.trim());
    return this.#handle;
  }

  /** A new texture that reads as zeros, in any format but the 96-bit ones. */
  createTexture(descriptor: Descriptor & TextureOptions): Texture {
    const texture = new Texture(this.#editor.create(descriptor), { isOurs: true, isOver: false });
    return Object.assign(texture, { premultiplied: descriptor.premultiplied ?? false });
  }

  /** A new texture that holds an image. */
  upload(image: ImageLike, options: TextureOptions = {}): Texture {
    const texture = this.createTexture({ ...image, ...options });
    try {
      this.write(texture, image);
    } catch (error) {
      texture.destroy();
      throw error;
    }
    return texture;
  }

  /** Takes a texture that was made on this editor's device, whatever its usages. Keep the result: it caches views. */
  wrap(texture: GPUTexture, options: { cube?: boolean } = {}): Texture {
    if (!(texture instanceof GPUTexture)) throw new TexelkitError("`wrap` takes a GPUTexture");
    return new Texture(this.#editor.wrap(texture, options), { isOurs: false, isOver: false });
  }

  /** Uploads a whole image of the texture's format and shape. */
  write(texture: Texture, image: ImageLike): void {
    this.#editor.write(Texture.handle(texture), image);
    texture.premultiplied = image.premultiplied ?? false;
  }

  /** Runs a chain of operations in place. It unpacks each texel once, and packs it once. */
  edit(texture: Texture, ops: readonly Operation[], options: EditOptions = {}): void {
    this.convert(texture, texture, ops, options);
  }

  /** The same from one texture into another, in any two formats. */
  convert(source: Texture, target: Texture, ops: readonly Operation[] = [], options: EditOptions = {}): void {
    this.#editor.convert(Texture.handle(source), Texture.handle(target), ...lower(source, ops, options));
  }

  /** Compiles what `convert` would, or `edit` if the two textures are one, and fails where that would. */
  async prepare(source: Texture, target: Texture, ops: readonly Operation[], options: EditOptions = {}): Promise<void> {
    await this.#editor.prepare(Texture.handle(source), Texture.handle(target), ...lower(source, ops, options));
  }

  /** Makes each mip from the one above it, averaged in linear light. */
  generateMips(texture: Texture, options: MipOptions = {}): void {
    this.#editor.mips(Texture.handle(texture), texture.premultiplied ? { ...options, alpha: "independent" } : options);
  }

  /** The texels as they are at this call. */
  async read(texture: Texture): Promise<Image> {
    const handle = Texture.handle(texture);
    const { premultiplied } = texture;
    return { ...(await this.#editor.read(handle)), premultiplied };
  }

  /** Measures a region's first mip on the GPU. */
  async measure(texture: Texture, region: Region = {}): Promise<Statistics> {
    return this.#editor.measure(Texture.handle(texture), region);
  }

  /** An empty history that may keep this many bytes. */
  history(texture: Texture, budget: number = 256 * 2 ** 20): History {
    return new History(new wasm.History(this.#editor, Texture.handle(texture), budget), texture);
  }

  /**
   * Checks an effect, and has the browser compile it. An error of either has its `place` in your text, under this name.
   * An effect is code that runs on the GPU: trust it as you would trust code.
   */
  async effect(wgsl: string, name: string = "effect.wgsl"): Promise<Effect> {
    const handle = new (await loadEffects()).Effect(String(name), String(wgsl));
    await this.#editor.judge(handle.blank());
    return new Effect(handle);
  }
}
