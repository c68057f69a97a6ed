import {
  type Descriptor,
  type DxgiName,
  type Editor,
  formatInfo,
  type History,
  type Image,
  type Operation,
  type Region,
  type Statistics,
  type Stroke,
  type Texture,
} from "texelkit";
import type { Decoded, Transfer } from "texelkit/files";
import { messageOf } from "./dom.js";
import { operationsOf } from "./steps.js";
import type { Work } from "./timeline.js";

/** The textures in the storage format: the picture with its paint, a copy that the operations edit, and one texel. */
interface Stored {
  readonly canvas: Texture;
  readonly result: Texture;
  readonly probe: Texture;
  readonly history: History;
  readonly painted: Stroke[];
}

const FIRST_SURFACE: { mip: number; layers: [number, number] } = { mip: 0, layers: [0, 1] };

/** A curve beside a stroke could change any texel, so without this the history would keep them all. */
function around({ stroke }: Stroke, { width, height }: Texture): Region {
  const span = (axis: "x" | "y", size: number): [number, number] => {
    const low = stroke.reduce((least, dab) => Math.min(least, dab[axis] - dab.radius), size);
    const high = stroke.reduce((most, dab) => Math.max(most, dab[axis] + dab.radius), 0);
    const first = Math.max(Math.floor(low) - 1, 0);
    return [first, Math.min(Math.ceil(high) + 1, size) - first];
  };
  const [[x, across], [y, down]] = [span("x", width), span("y", height)];
  return { layers: FIRST_SURFACE.layers, rect: [x, y, across, down] };
}

/** One picture on the GPU. */
export class Studio {
  readonly original: Texture;
  /** Colour is worked on in linear light and shown through the sRGB curve. Data is shown as it is. */
  readonly isColour: boolean;
  readonly #editor: Editor;
  readonly #transfer: Transfer;
  #stored: Stored;

  constructor(editor: Editor, { image, transfer }: Decoded) {
    const { kind } = formatInfo(image.format);
    if (kind === "uint" || kind === "sint")
      throw new Error(`${image.format} holds integers, which have no colour to show`);
    this.#editor = editor;
    this.#transfer = transfer === "other" ? "linear" : transfer;
    this.isColour = transfer === "srgb" || ["float", "sharedexp", "xrbias"].includes(kind);
    this.original = editor.upload(image);
    try {
      this.#stored = this.#store(image.format);
    } catch (error) {
      this.original.destroy();
      throw error;
    }
  }

  get result(): Texture {
    return this.#stored.result;
  }

  /** UNORM holds colour as sRGB codes, as a picture file does. */
  transferOf(format: DxgiName): Transfer {
    if (format === this.original.format) return this.#transfer;
    const { kind } = formatInfo(format);
    if (this.isColour) return kind === "unorm" || kind === "srgb" ? "srgb" : "linear";
    return kind === "srgb" ? "srgb" : this.#transfer;
  }

  /** Brings the result up to date. A step that fails is left out, and its message is given under its id. */
  async render({ format, strokes, steps }: Work): Promise<Map<number, string>> {
    this.#paint(format, strokes);
    const { canvas, result } = this.#stored;
    const mistakes = new Map<number, string>();
    const chain = (some: Work["steps"]): Operation[] =>
      this.#inLight(
        format,
        some.flatMap((step) => operationsOf(step, this.original)),
      );
    const wanted = steps.filter(({ isOn }) => isOn);
    const compile = (some: Work["steps"]): Promise<void> => this.#editor.prepare(result, result, chain(some));
    const good = (): Work["steps"] => wanted.filter(({ id }) => !mistakes.has(id));
    try {
      await compile(wanted);
    } catch {
      for (const step of wanted) {
        await Promise.resolve([step])
          .then(compile)
          .catch((error) => mistakes.set(step.id, messageOf(error)));
      }
      // Steps may fail only together. The result then stays what the screen shows.
      await compile(good());
    }
    this.#editor.convert(canvas, result);
    this.#editor.edit(result, chain(good()));
    return mistakes;
  }

  show(texture: Texture, screen: HTMLCanvasElement): void {
    const context = screen.getContext("webgpu") as GPUCanvasContext;
    if (!context.getConfiguration() || screen.width !== texture.width || screen.height !== texture.height) {
      [screen.width, screen.height] = [texture.width, texture.height];
      context.configure({
        device: this.#editor.device,
        format: navigator.gpu.getPreferredCanvasFormat(),
        alphaMode: "premultiplied",
      });
    }
    const { kind, fields } = formatInfo(texture.format);
    const curve =
      this.isColour && !this.#hasCodes(texture.format) ? ["linear-to-srgb"] : kind === "snorm" ? ["bias"] : [];
    const grey = fields[1] ? [] : [fields[0] ? "swizzle=rrr1" : "swizzle=aaa1"];
    const straight = texture.premultiplied ? ["unpremultiply"] : [];
    const target = this.#editor.wrap(context.getCurrentTexture());
    this.#editor.convert(texture, target, [...straight, ...grey, ...curve, "clamp", "premultiply"], {
      region: FIRST_SURFACE,
      landing: [0, 0, 0],
    });
    target.destroy();
  }

  measure(): Promise<Statistics> {
    return this.#editor.measure(this.result, FIRST_SURFACE);
  }

  texelAt(x: number, y: number): Promise<Image> {
    const { result, probe } = this.#stored;
    this.#editor.convert(result, probe, [], { region: { ...FIRST_SURFACE, rect: [x, y, 1, 1] }, landing: [0, 0, 0] });
    return this.#editor.read(probe);
  }

  destroy(): void {
    this.#discard();
    this.original.destroy();
  }

  #discard(): void {
    const { history, canvas, result, probe } = this.#stored;
    for (const thing of [history, canvas, result, probe]) thing.destroy();
  }

  /** Whether the curve is left to us, for want of an sRGB format. */
  #hasCodes(format: DxgiName): boolean {
    return this.transferOf(format) === "srgb" && formatInfo(format).kind !== "srgb";
  }

  #inLight(format: DxgiName, ops: Operation[]): Operation[] {
    return this.#hasCodes(format) && ops.length > 0 ? ["srgb-to-linear", ...ops, "linear-to-srgb"] : ops;
  }

  #store(format: DxgiName): Stored {
    const descriptor: Descriptor = { ...this.original, format };
    const canvas = this.#editor.createTexture(descriptor);
    const [decodes, encodes] = [this.#hasCodes(this.original.format), this.#hasCodes(format)];
    this.#editor.convert(
      this.original,
      canvas,
      decodes === encodes ? [] : [decodes ? "srgb-to-linear" : "linear-to-srgb"],
    );
    const [result, probe] = [this.#editor.createTexture(descriptor), this.#editor.createTexture({ format, width: 1 })];
    return { canvas, result, probe, history: this.#editor.history(canvas, 2 ** 30), painted: [] };
  }

  /** Undoes the strokes that are gone, and paints those that are new. A stroke that grows is both, so it is quantised once. */
  #paint(format: DxgiName, strokes: readonly Stroke[]): void {
    const firstGone = this.#stored.painted.findIndex((stroke, index) => stroke !== strokes[index]);
    const gone = firstGone < 0 ? 0 : this.#stored.painted.length - firstGone;
    if (format !== this.result.format || gone > this.#stored.history.undoable) {
      const fresh = this.#store(format);
      this.#discard();
      this.#stored = fresh;
    }
    const { history, painted } = this.#stored;
    for (let left = Math.min(gone, painted.length); left > 0; left--) {
      history.undo();
      painted.pop();
    }
    for (const stroke of strokes.slice(painted.length)) {
      history.edit(this.#inLight(format, [stroke]), { region: around(stroke, this.result) });
      painted.push(stroke);
    }
  }
}
