// Errors and warnings: the place, and the cause.

/** The broad cause of an error. `internal` is a bug, or a lack of memory. */
export type ErrorKind = "syntax" | "limit" | "setting" | "layout" | "cancelled" | "internal";

/** Something that was not understood or could not be honoured; the drawing went on without it. */
export interface Warning {
  message: string;
  /** From 1. */
  line?: number;
}

export interface Failure extends Warning {
  kind: ErrorKind;
  column?: number;
}

/** Why a graph could not be read or drawn. */
export class UlayoutError extends Error {
  override readonly name = "UlayoutError";
  readonly kind: ErrorKind;
  /** The line of the input that is at fault, from 1. */
  readonly line: number | undefined;
  /** The character of that line that is at fault, from 1. */
  readonly column: number | undefined;

  constructor({ kind, message, line, column }: Failure) {
    super(message);
    this.kind = kind;
    this.line = line;
    this.column = column;
  }
}

export function refuse(message: string): never {
  throw new UlayoutError({ kind: "setting", message });
}

/** Words a syntax error as programs look for it in the messages of Graphviz. */
export function asGraphviz(error: UlayoutError): UlayoutError {
  if (error.kind !== "syntax" || error.line === undefined) return error;
  const cause = error.message.replace(/^line \d+(, column \d+)?: /, "");
  return new UlayoutError({ ...error, message: `syntax error in line ${error.line}: ${cause}` });
}
