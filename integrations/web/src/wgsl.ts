import { type DxgiName, type Format, formatInfo } from "./catalogue.js";
import { TexelkitError } from "./error.js";
import data from "./generated/library.js";

/** How the sRGB tables are held. Hardware wants `indexed`, which some software drivers are very slow to compile. */
export type Tables = "compact" | "indexed";

interface Form {
  readonly paragraphs: readonly string[];
  readonly needs: Readonly<Record<DxgiName, readonly number[]>>;
}

function form(tables: Tables): Form {
  if (tables !== "compact" && tables !== "indexed") throw new TexelkitError("the tables are compact or indexed");
  return (data as Record<Tables, Form>)[tables];
}

/** The whole WGSL library. It has no bindings and no directives, so it goes before any shader's text. */
export function library(tables: Tables = "compact"): string {
  return `${form(tables).paragraphs.join("\n\n")}\n\n`;
}

/** Only the functions for these formats, and what they call. */
export function forFormats(formats: readonly Format[], tables: Tables = "compact"): string {
  const { paragraphs, needs } = form(tables);
  const needed = new Set(formats.flatMap((format) => needs[formatInfo(format).name]));
  return paragraphs.flatMap((paragraph, number) => (needed.has(number) ? [paragraph, "\n\n"] : [])).join("");
}
