import { TexelkitError } from "./error.js";
import type * as wasm from "./generated/gpu.js";
import { lower } from "./lower.js";
import { Texture } from "./texture.js";
import type { EditOptions, Operation } from "./types.js";

/** The edits of one texture, to undo and redo bit for bit. It keeps only the tiles that they touch, on the GPU. */
export class History {
  readonly #handle: wasm.History;
  readonly #texture: Texture;
  #isOver: boolean = false;

  /** @internal */
  constructor(handle: wasm.History, texture: Texture) {
    this.#handle = handle;
    this.#texture = texture;
  }

  get #steps(): wasm.History {
    if (this.#isOver) throw new TexelkitError("the history has been destroyed");
    // It throws if the texture is gone.
    Texture.handle(this.#texture);
    return this.#handle;
  }

  /** Edits in place as a new step, and forgets what could be redone. The oldest steps go to stay within the budget. */
  edit(ops: readonly Operation[], options: EditOptions = {}): void {
    this.#steps.edit(...lower(this.#texture, ops, options), false);
  }

  /** The same as a part of the last step, for a drag that lasts several frames. */
  amend(ops: readonly Operation[], options: EditOptions = {}): void {
    this.#steps.edit(...lower(this.#texture, ops, options), true);
  }

  /** Says whether there was a step to undo. */
  undo(): boolean {
    return this.#steps.undo();
  }

  redo(): boolean {
    return this.#steps.redo();
  }

  get undoable(): number {
    return this.#steps.undoable();
  }

  get redoable(): number {
    return this.#steps.redoable();
  }

  get bytes(): number {
    return this.#steps.bytes();
  }

  /** Frees its steps now, and not when it is collected. */
  destroy(): void {
    if (!this.#isOver) this.#handle.free();
    this.#isOver = true;
  }
}
