import { type Field, formatInfo, type Image, type Statistics } from "texelkit";
import { convert } from "texelkit/reference";
import { byId, make } from "./dom.js";

function short(value: number): string {
  return String(Number(value.toPrecision(5)));
}

export function drawHistogram({ channels, firstStop }: Statistics): void {
  const colours = channels[0] ? channels.slice(0, 3) : [channels[3]];
  const used = (bin: number): boolean => colours.some((channel) => channel?.histogram[bin]);
  const bins = [...Array(256).keys()];
  // Floats have 32 stops, of which a picture fills a few. Their first bin also has all the zeros.
  const [first, last] =
    firstStop === undefined ? [0, 255] : [bins.slice(1).find(used) ?? 0, bins.findLast(used) ?? 255];
  const counts = colours.map((channel) => channel?.histogram.slice(first, Math.max(first, last) + 1) ?? []);
  const tallest = Math.max(1, ...counts.flat());
  byId("histogram").setAttribute("viewBox", `0 0 ${counts[0]?.length ?? 1} 100`);
  for (const [channel, path] of [...byId("histogram").children].entries()) {
    const bars = (counts[channel] ?? []).map((count) => `V${100 - 100 * Math.sqrt(count / tallest)}h1`);
    path.setAttribute("d", `M0 100${bars.join("")}V100Z`);
  }
  const ends = colours.flatMap((channel) => (channel?.min === undefined ? [] : [channel.min, channel.max ?? 0]));
  const range = ends.length > 0 ? `${short(Math.min(...ends))} to ${short(Math.max(...ends))}` : "no finite value";
  byId("range").textContent = firstStop === undefined ? range : `${range}, in stops`;
}

/** Each field's bits, its code and its value. */
export async function drawTexel(texel: Image, x: number, y: number): Promise<void> {
  const { fields, bytes, kind } = formatInfo(texel.format);
  const values = new Float32Array((await convert(texel, "rgba32float")).data.buffer);
  const whole = texel.data.reduceRight((bits, byte) => (bits << 8n) | BigInt(byte), 0n);
  const row = (
    name: string,
    { offset, bits }: Pick<Field, "offset" | "bits">,
    value: (code: bigint) => string,
  ): HTMLElement => {
    const code = BigInt.asUintN(bits, whole >> BigInt(offset));
    const cells = [name.toUpperCase(), code.toString(2).padStart(bits, "0"), value(code)];
    return make("div", { className: name }, ...cells.map((text) => make("span", {}, text)));
  };
  const rows = fields.flatMap((field, channel) => {
    const value = (code: bigint): string => `${kind === "float" ? "" : `${code} → `}${short(values[channel] ?? 0)}`;
    return field ? [row("rgba".charAt(channel), field, value)] : [];
  });
  const exponent = kind === "sharedexp" ? [row("e", { offset: 27, bits: 5 }, String)] : [];
  byId("bits").replaceChildren(...rows, ...exponent);
  byId("where").textContent = `${x}, ${y}: 0x${whole.toString(16).padStart(2 * bytes, "0")}`;
}
