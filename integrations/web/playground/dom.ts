export function byId<T extends Element = HTMLElement>(id: string): T {
  const found = document.querySelector<T>(`#${id}`);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** Strings become text, and never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export interface Scale {
  readonly label: string;
  readonly min: number;
  readonly max: number;
  readonly step: number;
  readonly value: number;
}

/** A slider beside its number, which may be typed beyond the slider's ends. `isDone` says that a drag has ended. */
export function slider(id: string, scale: Scale, changed: (value: number, isDone: boolean) => void): HTMLElement {
  const [min = "", max = "", step = "", value = ""] = [scale.min, scale.max, scale.step, scale.value].map(String);
  const range = make("input", { id, type: "range", min, max, step, value });
  const number = make("input", { id: `${id}-number`, type: "number", step: "any", value, ariaLabel: scale.label });
  const follow = (leader: HTMLInputElement, other: HTMLInputElement): void => {
    leader.oninput = leader.onchange = (event) => {
      if (!Number.isFinite(leader.valueAsNumber)) return;
      other.value = leader.value;
      changed(leader.valueAsNumber, event.type === "change");
    };
  };
  follow(range, number);
  follow(number, range);
  return make("div", { className: "slider" }, make("label", { htmlFor: id }, scale.label), range, number);
}
