// Each rule passes an addition, and names each kind of break. This passes by compiling.

import type { BrokenInstance, BrokenInterface, BrokenUnion, BrokenValue, Nothing } from "./rules.js";

type Names<Broken, Expected> = [Broken, Expected] extends [Expected, Broken] ? never : "something else";

type Draw = (size: number | string, options?: { soft?: boolean; hard?: boolean }) => { done: boolean };
type Options = Parameters<Draw>[1];
type Result = ReturnType<Draw>;

export type Additions = [
  Nothing<BrokenValue<Draw, (renamed: unknown, options?: Options, more?: 1) => Result & { more: 1 }>>,
  Nothing<BrokenInterface<{ a?: 1; readonly b: 1 }, { a?: 1; b: 1; c?: 1 }>>,
  Nothing<BrokenInstance<{ run(a: 1): void }, { run(a: 1 | 2): void; stop(): void }>>,
  Nothing<BrokenUnion<"a", "a" | "b">>,
];

export type Breaks = [
  Nothing<Names<BrokenValue<Draw, (size: number, options?: Options) => Result>, "the parameters">>,
  Nothing<Names<BrokenValue<Draw, (size: unknown) => Result>, "the parameters">>,
  Nothing<Names<BrokenValue<Draw, (size: unknown, options: Options) => Result>, "the parameters">>,
  Nothing<Names<BrokenValue<Draw, (size: unknown, options?: { soft?: boolean }) => Result>, "hard">>,
  Nothing<Names<BrokenValue<Draw, (size: unknown, options?: Options) => Promise<Result>>, "the result">>,
  Nothing<Names<BrokenValue<number[], readonly number[]>, "the type">>,
  Nothing<Names<BrokenInterface<{ a?: 1; readonly b?: 1 }, { a?: 1 }>, "b">>,
  Nothing<Names<BrokenInterface<{ a: 1 }, { readonly a: 1 }>, "a">>,
  Nothing<Names<BrokenInstance<{ run(a: 1 | 2): void; size: 1 }, { run(a: 1): void; size: 1 }>, "run">>,
  Nothing<Names<BrokenInstance<{ run(): void; size: 1 }, { run(): void; size?: 1 }>, "size">>,
  Nothing<Names<BrokenUnion<"a" | "b", "a">, "b">>,
];
