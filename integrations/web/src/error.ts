/** Where in an effect's text a mistake is. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The message without the place. */
  readonly reason: string;
}

/** What texelkit throws. The message names the cause and, where there is one, the remedy. */
export class TexelkitError extends Error {
  override readonly name: string = "TexelkitError";
  readonly place: Place | undefined;

  constructor(message: string, place?: Place) {
    super(message);
    this.place = place;
  }
}
