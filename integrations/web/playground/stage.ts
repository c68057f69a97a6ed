import { type BlendMode, blendModes, type Dab, type Stroke } from "texelkit";
import { byId, slider } from "./dom.js";

/** In texels. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Listener {
  pointed(): void;
  /** `replaces` is the same stroke as it was last given. */
  painted(stroke: Stroke, replaces: Stroke | undefined, isDone: boolean): void;
}

const ARROWS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** The picture's pointer, keys and brush. */
export class Stage {
  point: Point = { x: 0, y: 0 };
  readonly #listener: Listener;
  readonly #element: HTMLElement = byId("stage");
  readonly #painting: HTMLInputElement = byId("painting");
  readonly #split: HTMLInputElement = byId("split");
  readonly #brush: { radius: number; hardness: number; flow: number } = { radius: 12, hardness: 0.6, flow: 0.7 };
  #size: Point = { x: 1, y: 1 };
  #isColour: boolean = true;
  #stroke: Stroke | undefined;

  constructor(listener: Listener) {
    this.#listener = listener;
    byId("mode").append(...blendModes.map((mode) => new Option(mode)));
    for (const [label, min, max, step] of [
      ["radius", 1, 200, 1],
      ["hardness", 0, 1, 0.01],
      ["flow", 0.01, 1, 0.01],
    ] as const) {
      const set = (value: number): void => {
        this.#brush[label] = Math.min(Math.max(value, min), max);
      };
      byId("brush").append(slider(label, { label, min, max, step, value: this.#brush[label] }, set));
    }
    this.#split.oninput = () => this.#showSplit();
    this.#painting.onchange = () => {
      this.#painting.ariaChecked = String(this.#painting.checked);
      this.#element.classList.toggle("painting", this.#painting.checked);
    };
    this.#showSplit();
    this.#listen();
    new ResizeObserver(() => this.#showScale()).observe(this.#element);
  }

  open(width: number, height: number, isColour: boolean): void {
    [this.#size, this.#isColour, this.#stroke] = [{ x: width, y: height }, isColour, undefined];
    this.point = { x: Math.floor(width / 2) + 0.5, y: Math.floor(height / 2) + 0.5 };
    byId("frame").style.setProperty("--aspect", String(width / height));
    this.#showScale();
  }

  #showScale(): void {
    this.#element.classList.toggle("enlarged", this.#element.clientWidth * devicePixelRatio >= 3 * this.#size.x);
  }

  #showSplit(): void {
    this.#element.style.setProperty("--split", `${this.#split.value}%`);
  }

  #listen(): void {
    const stage = this.#element;
    const follow = (event: PointerEvent): void => {
      const { left, top, width, height } = stage.getBoundingClientRect();
      this.#moveTo({
        x: ((event.clientX - left) / width) * this.#size.x,
        y: ((event.clientY - top) / height) * this.#size.y,
      });
    };
    stage.onpointermove = follow;
    stage.onpointerdown = (event) => {
      follow(event);
      if (event.button !== 0 || !this.#painting.checked) return;
      stage.setPointerCapture(event.pointerId);
      this.#press();
    };
    stage.onpointerup = stage.onpointercancel = stage.onblur = () => this.#lift();
    stage.onpointerleave = () => {
      byId("cursor").hidden = true;
    };
    stage.onkeydown = (event) => {
      const [arrow, stride] = [ARROWS[event.key], event.shiftKey ? 10 : 1];
      if (!arrow && event.key !== " ") return;
      event.preventDefault();
      if (arrow) this.#moveTo({ x: this.point.x + arrow.x * stride, y: this.point.y + arrow.y * stride });
      else if (this.#painting.checked) this.#press();
    };
    stage.onkeyup = (event) => event.key === " " && this.#lift();
  }

  #moveTo(point: Point): void {
    const within = (value: number, size: number): number => Math.min(Math.max(value, 0), size - 0.01);
    this.point = { x: within(point.x, this.#size.x), y: within(point.y, this.#size.y) };
    const [cursor, percent] = [byId("cursor"), (part: number, whole: number): string => `${(100 * part) / whole}%`];
    const width = percent(this.#painting.checked ? 2 * this.#brush.radius : 1, this.#size.x);
    Object.assign(cursor.style, {
      left: percent(this.point.x, this.#size.x),
      top: percent(this.point.y, this.#size.y),
      width,
    });
    cursor.hidden = false;
    this.#drag(point);
    this.#listener.pointed();
  }

  #press(): void {
    if (this.#stroke) return;
    // Paint would be hidden on the side that shows the picture as it was.
    this.#split.value = "0";
    this.#showSplit();
    const codes = [1, 3, 5].map(
      (at) => Number.parseInt(byId<HTMLInputElement>("ink").value.slice(at, at + 2), 16) / 255,
    );
    const decode = (code: number): number => (code <= 0.04045 ? code / 12.92 : ((code + 0.055) / 1.055) ** 2.4);
    const [red = 0, green = 0, blue = 0] = this.#isColour ? codes.map(decode) : codes;
    const dab: Dab = { ...this.point, ...this.#brush, color: [red, green, blue, 1] };
    this.#give({ stroke: [dab], mode: byId<HTMLSelectElement>("mode").value as BlendMode }, false);
  }

  /** Dabs go a quarter of their radius apart. */
  #drag(to: Point): void {
    const last = this.#stroke?.stroke.at(-1);
    if (!this.#stroke || !last) return;
    const steps = Math.hypot(to.x - last.x, to.y - last.y) / Math.max(last.radius / 4, 0.5);
    const along = (_: unknown, index: number): Dab => {
      const share = (index + 1) / steps;
      return { ...last, x: last.x + (to.x - last.x) * share, y: last.y + (to.y - last.y) * share };
    };
    if (steps >= 1)
      this.#give({ ...this.#stroke, stroke: [...this.#stroke.stroke, ...Array.from({ length: steps }, along)] }, false);
  }

  #lift(): void {
    if (this.#stroke) this.#give(this.#stroke, true);
  }

  #give(stroke: Stroke, isDone: boolean): void {
    this.#listener.painted(stroke, this.#stroke, isDone);
    this.#stroke = isDone ? undefined : stroke;
  }
}
