import { type Editor, operations } from "texelkit";
import { byId, make, slider } from "./dom.js";
import { effectEditor } from "./effect-editor.js";
import { EFFECT, SCALES, type Step, scalesOf, spelling, TYPED } from "./steps.js";
import type { Timeline } from "./timeline.js";

/** The list of operations. A card stays while it is its step's author, so that nothing is taken from under the user's hands. */
export class Stack {
  readonly #editor: Editor;
  readonly #timeline: () => Timeline;
  readonly #cards: WeakMap<Step, HTMLElement> = new WeakMap();
  readonly #list: HTMLElement = byId("steps");
  #lastId: number = 0;

  constructor(editor: Editor, timeline: () => Timeline) {
    this.#editor = editor;
    this.#timeline = timeline;
    const own = [new Option("your own WGSL", EFFECT), new Option("any other, typed", TYPED)];
    byId("kind").append(...Object.keys(SCALES).map((kind) => new Option(kind)), ...own);
  }

  async newStep(kind: string): Promise<Step> {
    const step: Step = { id: ++this.#lastId, kind, isOn: true, values: {}, text: "" };
    if (kind !== EFFECT) return step;
    const text = await (await fetch("samples/vignette.wgsl")).text();
    return { ...step, text, effect: await this.#editor.effect(text) };
  }

  draw(): void {
    const cards = this.#timeline().now.steps.map((step) => this.#cards.get(step) ?? this.#card(step));
    if (
      cards.length === this.#list.children.length &&
      cards.every((card, index) => card === this.#list.children[index])
    )
      return;
    const focused = this.#list.contains(document.activeElement) ? document.activeElement?.id : undefined;
    this.#list.replaceChildren(...cards);
    if (focused) (document.getElementById(focused) ?? byId("kind")).focus();
  }

  showMistakes(mistakes: ReadonlyMap<number, string>): void {
    for (const { id } of this.#timeline().now.steps) {
      const line = byId(`step${id}-mistake`);
      const text = mistakes.get(id) ?? "";
      if (line.textContent !== text) line.textContent = text;
    }
  }

  #card(first: Step): HTMLElement {
    const [id, card, name, sliders] = [`step${first.id}`, make("li"), make("span"), make("div")];
    let step = first;
    const adopt = (next: Step): void => {
      this.#cards.delete(step);
      step = next;
      this.#cards.set(step, card);
      name.textContent = step.kind === TYPED ? " typed" : ` ${spelling(step)}`;
    };
    const change = (part: Partial<Step>, isDone: boolean = true): void => {
      adopt({ ...step, ...part });
      this.#timeline().change(
        { steps: this.#timeline().now.steps.map((other) => (other.id === step.id ? step : other)) },
        isDone,
      );
    };
    const drawSliders = (): void => {
      const set = (label: string) => (value: number, isDone: boolean) =>
        change({ values: { ...step.values, [label]: value } }, isDone);
      sliders.replaceChildren(
        ...scalesOf(step).map((scale, index) => slider(`${id}-${index}`, scale, set(scale.label))),
      );
    };
    const power = make("input", {
      id: `${id}-on`,
      type: "checkbox",
      checked: step.isOn,
      onchange: () => change({ isOn: power.checked }),
    });
    const title = operations.find((known) => known.name === step.kind.split("=")[0])?.help ?? "";
    card.append(make("div", { className: "title" }, make("label", { title }, power, name), ...this.#buttons(first)));

    if (step.kind === TYPED) {
      const input = make("input", {
        id: `${id}-text`,
        type: "text",
        value: step.text,
        placeholder: "swizzle=bgra",
        ariaLabel: "An operation",
      });
      input.onchange = () => change({ text: input.value });
      card.append(input);
    } else if (step.kind === EFFECT) {
      card.append(
        effectEditor(this.#editor, `${id}-text`, step.text, (text, effect) => {
          // Sliders that stay keep the focus.
          const isSame = JSON.stringify(effect.parameters) === JSON.stringify(step.effect?.parameters);
          change({ text, effect });
          if (!isSame) drawSliders();
        }),
      );
    }
    card.append(sliders, make("p", { id: `${id}-mistake`, className: "mistake", role: "alert" }));
    adopt(first);
    drawSliders();
    return card;
  }

  #buttons({ id, kind }: Step): HTMLElement[] {
    const button = (verb: string, sign: string, by: number | undefined): HTMLElement => {
      const onclick = (): void => {
        const { steps } = this.#timeline().now;
        const at = steps.findIndex((step) => step.id === id);
        if (by !== undefined && !(at + by in steps)) return;
        const rest = steps.toSpliced(at, 1);
        this.#timeline().change({
          steps: by === undefined ? rest : rest.toSpliced(at + by, 0, ...steps.slice(at, at + 1)),
        });
      };
      return make(
        "button",
        { id: `step${id}-${verb}`, type: "button", title: verb, ariaLabel: `${verb} ${kind}`, onclick },
        sign,
      );
    };
    return [button("Raise", "↑", -1), button("Lower", "↓", 1), button("Remove", "×", undefined)];
  }
}
