import { TexelkitError } from "./error.js";

/** Loads a wasm module on the first call. A failed load is tried again by the next. */
export function loader<Module extends { default(): Promise<unknown> }>(
  name: string,
  fetchModule: () => Promise<Module>,
): () => Promise<Module> {
  let loading: Promise<Module> | undefined;
  const load = async (): Promise<Module> => {
    try {
      const module = await fetchModule();
      await module.default();
      return module;
    } catch (cause) {
      loading = undefined;
      throw new TexelkitError(`could not load texelkit's module for ${name}: ${cause}`);
    }
  };
  return () => {
    loading ??= load();
    return loading;
  };
}
