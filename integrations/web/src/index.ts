export * from "./catalogue.js";
export * from "./editor.js";
export * from "./effect.js";
export * from "./error.js";
export * from "./history.js";
export * from "./texture.js";
export type * from "./types.js";
