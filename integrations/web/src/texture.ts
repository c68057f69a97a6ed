import type { DxgiName, Format } from "./catalogue.js";
import { TexelkitError } from "./error.js";
import type * as wasm from "./generated/gpu.js";
import type { Dimension } from "./types.js";

/** How an edit reaches the texels: in their own memory on the first two, and else through a scratch buffer. */
export type Route = "alias" | "storage" | "portable" | "render";

/** Shared by a texture and its reinterpretations. */
interface Life {
  readonly isOurs: boolean;
  isOver: boolean;
}

/** A texture that an editor has made or wrapped. */
export class Texture {
  declare readonly format: DxgiName;
  declare readonly dimension: Dimension;
  declare readonly width: number;
  declare readonly height: number;
  declare readonly layers: number;
  declare readonly mips: number;
  declare readonly route: Route;
  /** A format that WebGPU lacks is stored as unsigned integers of its size. */
  declare readonly gpuTexture: GPUTexture;
  /** Whether filters, blends and mips take the colour as multiplied by alpha. Images bring it and get it; operations leave it. */
  premultiplied: boolean = false;
  readonly #handle: wasm.Texture;
  readonly #life: Life;

  /** @internal */
  constructor(handle: wasm.Texture, life: Life) {
    Object.assign(this, handle.describe());
    this.#handle = handle;
    this.#life = life;
  }

  /** @internal */
  static handle(texture: Texture): wasm.Texture {
    if (!(texture instanceof Texture)) {
      throw new TexelkitError("this is not one of an editor's textures; get one from `createTexture` or `wrap`");
    }
    if (texture.#life.isOver) throw new TexelkitError("the texture has been destroyed");
    return texture.#handle;
  }

  /** A new view of all of it. */
  view(): GPUTextureView {
    return Texture.handle(this).view();
  }

  /** The same texture, which edits read and write as another format of the same size. */
  reinterpret(format: Format): Texture {
    const other = new Texture(Texture.handle(this).reinterpret(String(format)), this.#life);
    return Object.assign(other, { premultiplied: this.premultiplied });
  }

  /** Frees it now, and not when it is collected. A wrapped `GPUTexture` stays the page's. */
  destroy(): void {
    if (this.#life.isOver) return;
    this.#life.isOver = true;
    this.#handle.free();
    if (this.#life.isOurs) this.gpuTexture.destroy();
  }
}
