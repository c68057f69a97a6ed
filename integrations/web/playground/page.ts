import { type DxgiName, type Editor, formatInfo, formats } from "texelkit";
import { type Decoded, decode, encode, type FileType } from "texelkit/files";
import { convert } from "texelkit/reference";
import { byId, make, messageOf } from "./dom.js";
import { drawHistogram, drawTexel } from "./readings.js";
import { Stack } from "./stack.js";
import { Stage } from "./stage.js";
import type { Step } from "./steps.js";
import { Studio } from "./studio.js";
import { Timeline } from "./timeline.js";

interface Picture {
  readonly name: string;
  readonly studio: Studio;
}

export function showProblem(message: string): void {
  Object.assign(byId("problem"), { textContent: message, hidden: !message });
}

/** Joins the controls to the picture. Its work runs one job at a time, so that none finds its textures gone. */
export class Page {
  readonly #editor: Editor;
  readonly #stack: Stack;
  readonly #stage: Stage;
  readonly #waiting: Set<string> = new Set();
  #timeline: Timeline = this.#begin("R8G8B8A8_UNORM_SRGB", []);
  #picture: Picture | undefined;
  #queue: Promise<void> = Promise.resolve();

  constructor(editor: Editor) {
    this.#editor = editor;
    this.#stack = new Stack(editor, () => this.#timeline);
    this.#stage = new Stage({
      pointed: () => this.#once("inspect", () => this.#inspect()),
      painted: (stroke, replaces, isDone) =>
        this.#timeline.change(
          { strokes: [...this.#timeline.now.strokes.filter((other) => other !== replaces), stroke] },
          isDone,
        ),
    });
    const storable = formats.filter(({ kind, bytes }) => kind !== "uint" && kind !== "sint" && bytes !== 12);
    byId("format").append(...storable.map(({ name }) => new Option(name)));
  }

  open(name: string, file: () => Promise<Blob>, kinds: readonly string[] = []): void {
    this.#run(async () => {
      try {
        const decoded = await decode(await file());
        // WebGPU has no texture of 96 bits.
        if (formatInfo(decoded.image.format).bytes === 12) decoded.image = await convert(decoded.image, "rgba32float");
        this.#take(name, decoded, await Promise.all(kinds.map((kind) => this.#stack.newStep(kind))));
      } catch (error) {
        throw new Error(`Could not open ${name}: ${messageOf(error)}`);
      }
    });
  }

  add(kind: string): void {
    this.#run(async () => {
      const step = await this.#stack.newStep(kind);
      this.#timeline.change({ steps: [...this.#timeline.now.steps, step] });
    });
  }

  store(format: DxgiName): void {
    this.#timeline.change({ format });
  }

  move(by: 1 | -1): void {
    this.#timeline.move(by);
  }

  save(type: FileType): void {
    this.#run(async () => {
      if (!this.#picture) return;
      const { name, studio } = this.#picture;
      const image = await this.#editor.read(studio.result);
      const { bytes, notes } = await encode(image, type, { transfer: studio.transferOf(image.format) });
      const link = make("a", {
        href: URL.createObjectURL(new Blob([bytes])),
        download: `${name.replace(/\.\w+$/, "")}-edited.${type}`,
      });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
      showProblem("");
      byId("status").textContent = [`Saved ${link.download}`, ...notes].join(" · ");
    });
  }

  #begin(format: DxgiName, steps: readonly Step[]): Timeline {
    return new Timeline({ format, steps, strokes: [] }, () => this.#refresh());
  }

  #take(name: string, decoded: Decoded, steps: readonly Step[]): void {
    const { format, width, height, layers, mips } = decoded.image;
    const studio = new Studio(this.#editor, decoded);
    this.#picture?.studio.destroy();
    this.#picture = { name, studio };
    this.#timeline = this.#begin(format, steps);
    this.#stage.open(width, height, studio.isColour);
    const surfaces = layers * mips > 1 ? [`the first of ${layers * mips} surfaces is shown, and all are edited`] : [];
    byId("status").textContent = [name, `${width}×${height}`, decoded.storedAs, ...surfaces, ...decoded.notes].join(
      " · ",
    );
    showProblem("");
    byId("view").closest("main")?.removeAttribute("hidden");
    studio.show(studio.original, byId("before"));
    this.#refresh();
  }

  #refresh(): void {
    byId<HTMLButtonElement>("undo").disabled = !this.#timeline.canMove(-1);
    byId<HTMLButtonElement>("redo").disabled = !this.#timeline.canMove(1);
    byId<HTMLSelectElement>("format").value = this.#timeline.now.format;
    this.#stack.draw();
    this.#once("render", () => this.#render());
  }

  async #render(): Promise<void> {
    const studio = this.#picture?.studio;
    if (!studio) return;
    this.#stack.showMistakes(await studio.render(this.#timeline.now));
    studio.show(studio.result, byId("after"));
    showProblem("");
    const { format, route } = studio.result;
    const holds = studio.transferOf(format) === "srgb" ? "sRGB codes" : studio.isColour ? "linear light" : "data";
    byId("storage").textContent =
      `${8 * formatInfo(format).bytes} bits of ${holds}, edited in place on the ${route} route.`;
    await Promise.all([studio.measure().then(drawHistogram), this.#inspect()]);
  }

  async #inspect(): Promise<void> {
    const [x, y] = [Math.floor(this.#stage.point.x), Math.floor(this.#stage.point.y)];
    if (this.#picture) await drawTexel(await this.#picture.studio.texelAt(x, y), x, y);
  }

  /** A job that is waiting already will see the latest state. */
  #once(name: string, job: () => Promise<void>): void {
    if (this.#waiting.has(name)) return;
    this.#waiting.add(name);
    this.#run(() => {
      this.#waiting.delete(name);
      return job();
    });
  }

  #run(job: () => Promise<void>): void {
    document.body.ariaBusy = "true";
    const end: Promise<void> = this.#queue
      .then(job)
      .catch((error) => showProblem(messageOf(error)))
      .then(() => {
        document.body.ariaBusy = String(this.#queue !== end);
      });
    this.#queue = end;
  }
}
