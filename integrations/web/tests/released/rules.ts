// What it takes for today's type, `Now`, to serve wherever a released one, `Then`, did. Each rule gives what is broken.

/** Compiles only if nothing is. */
export type Nothing<Broken extends never> = Broken;

type Unless<Holds extends boolean, Broken> = Holds extends true ? never : Broken;
type Fits<Value, Place> = [Value] extends [Place] ? true : false;
type IsSame<One, Other> = (<T>() => T extends One ? 1 : 2) extends <T>() => T extends Other ? 1 : 2 ? true : false;

type Keys<T> = T extends object ? keyof T : never;
type WritableKeys<T> = {
  [Key in keyof T]-?: IsSame<Pick<T, Key>, Readonly<Pick<T, Key>>> extends true ? never : Key;
}[keyof T];

/** An object fits a type that has lost one of its optional keys, but a literal with that key is an error. */
type LostKeys<Then, Now> = Exclude<Keys<Then>, Keys<Now>>;

/** They are compared as lists, since TypeScript lets a method narrow its parameters, and any function drop some. */
export type BrokenParameters<Then extends unknown[], Now extends unknown[]> =
  | Unless<Fits<Then, Now>, "the parameters">
  | { [Place in keyof Then]-?: Place extends keyof Now ? LostKeys<Then[Place], Now[Place]> : never }[number];

/** A function, a constant or a member of a class. */
export type BrokenValue<Then, Now> = [Then, Now] extends [
  (...parameters: infer ParametersThen) => infer ResultThen,
  (...parameters: infer ParametersNow) => infer ResultNow,
]
  ? BrokenParameters<ParametersThen, ParametersNow> | Unless<Fits<ResultNow, ResultThen>, "the result">
  : Unless<Fits<Now, Then>, "the type">;

/** Its keys' types are judged where it is a parameter or a result, since that decides which way they may change. */
export type BrokenInterface<Then, Now> = LostKeys<Then, Now> | Exclude<WritableKeys<Then>, WritableKeys<Now>>;

export type BrokenInstance<Then, Now> =
  | BrokenInterface<Then, Now>
  | { [Key in keyof Then & keyof Now]: Unless<Fits<BrokenValue<Then[Key], Now[Key]>, never>, Key> }[keyof Then &
      keyof Now];

/** A union may grow. */
export type BrokenUnion<Then, Now> = Exclude<Then, Now>;
