import { TexelkitError } from "./error.js";
import * as wasm from "./generated/files.js";
import { loader } from "./load.js";

const load: () => Promise<typeof wasm> = loader("files", async () => wasm);

/** Calls the module of the files and the reference. A trap cannot be unwound, so the module starts afresh after one. */
export async function withoutGpu<T>(call: (module: typeof wasm) => T): Promise<T> {
  const module = await load();
  try {
    return call(module);
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    module.__wbg_reset_state();
    throw new TexelkitError("the image is too large for memory, or damaged in a way that its decoder did not foresee");
  }
}
