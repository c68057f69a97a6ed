import type { DxgiName, Stroke } from "texelkit";
import type { Step } from "./steps.js";

/** All that has been done to a picture. */
export interface Work {
  readonly format: DxgiName;
  readonly strokes: readonly Stroke[];
  readonly steps: readonly Step[];
}

/** The work so far, and its earlier and undone states. */
export class Timeline {
  #states: Work[];
  #at: number = 0;
  #now: Work;
  readonly #changed: () => void;

  constructor(first: Work, changed: () => void) {
    this.#states = [first];
    this.#now = first;
    this.#changed = changed;
  }

  get now(): Work {
    return this.#now;
  }

  /** Until it `isDone`, as during a drag, a change makes no state to go back to. */
  change(part: Partial<Work>, isDone: boolean = true): void {
    this.#now = { ...this.#now, ...part };
    if (isDone) this.#keep();
    this.#changed();
  }

  canMove(by: 1 | -1): boolean {
    return this.#isKept() ? this.#at + by in this.#states : by < 0;
  }

  move(by: 1 | -1): void {
    if (!this.canMove(by)) return;
    this.#keep();
    this.#at += by;
    this.#now = this.#states[this.#at] ?? this.#now;
    this.#changed();
  }

  #isKept(): boolean {
    return this.#states[this.#at] === this.#now;
  }

  #keep(): void {
    if (this.#isKept()) return;
    this.#states = [...this.#states.slice(0, ++this.#at), this.#now];
  }
}
