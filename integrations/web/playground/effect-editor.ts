import { type Editor, type Effect, TexelkitError } from "texelkit";
import { make, messageOf } from "./dom.js";

const PAUSE_MS: number = 350;

/** WGSL with its line numbers. It compiles when the typing pauses, and marks a mistake at its line. */
export function effectEditor(
  editor: Editor,
  id: string,
  text: string,
  compiled: (text: string, effect: Effect) => void,
): HTMLElement {
  const area = make("textarea", { id, value: text, spellcheck: false, wrap: "off", ariaLabel: "The effect's WGSL" });
  const gutter = make("div", { className: "gutter", ariaHidden: "true" });
  const mistake = make("p", { className: "mistake", role: "alert" });
  const root = make("div", {}, make("div", { className: "code" }, gutter, area), mistake);
  let timer: number | undefined;

  const number = (wrongLine?: number): void => {
    const line = (_: string, index: number): HTMLElement =>
      make("div", { className: index + 1 === wrongLine ? "wrong" : "" }, `${index + 1}`);
    gutter.replaceChildren(...area.value.split("\n").map(line));
    gutter.scrollTop = area.scrollTop;
  };
  const compile = async (): Promise<void> => {
    const typed = area.value;
    const outcome = await editor.effect(typed).then(
      (effect) => ({ effect }),
      (error: unknown) => ({ error }),
    );
    if (typed !== area.value || !root.isConnected) return;
    area.ariaInvalid = String("error" in outcome);
    if ("effect" in outcome) {
      mistake.textContent = "";
      return compiled(typed, outcome.effect);
    }
    const place = outcome.error instanceof TexelkitError ? outcome.error.place : undefined;
    mistake.textContent = place
      ? `Line ${place.line}, column ${place.column}: ${place.reason}`
      : messageOf(outcome.error);
    number(place?.line);
  };
  area.oninput = () => {
    number();
    clearTimeout(timer);
    timer = setTimeout(compile, PAUSE_MS);
  };
  area.onscroll = () => {
    gutter.scrollTop = area.scrollTop;
  };
  number();
  return root;
}
