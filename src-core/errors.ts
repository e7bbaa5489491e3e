/** A remedy that takes one click. */
export interface Fix {
  /** On its button: "Leave out 2020-03-16". */
  label: string;
  /** The values to set, by their dotted paths in the job's input. Null removes one. */
  set: Record<string, unknown>;
}

/** What is doubtful about a result. Programs and reports go by its code, and never by its wording. */
export interface Caveat {
  /** Stable, in kebab case: "stale-date". */
  code: string;
  /** The thing that it concerns: a dotted path into the input, a name or a date. */
  about?: string;
  message: string;
  /** What to do about it, as a sentence. */
  remedy?: string;
  fix?: Fix;
  /** For one that came with a linked run: the path of the link in the input. */
  via?: string;
}

/** A caveat as it stands in `warnings`. */
export const caveatText = ({ message, remedy }: Caveat) => (remedy ? `${message} ${remedy}` : message);

/** A problem as it crosses a process boundary. `field` is a dotted path into the input, where one applies. */
export interface Problem {
  message: string;
  field: string | null;
  /** Stable, in kebab case. */
  code?: string;
  fix?: Fix;
  /** Further faults found at the same time, such as the other bad rows of a table. */
  others?: Problem[];
}

/** Input that cannot be used, or a question with no answer. The message says what would work. */
export class Refusal extends Error {
  readonly field: string | null;
  readonly others: Problem[];
  readonly code: string;
  readonly fix: Fix | undefined;

  constructor(
    message: string,
    field: string | null = null,
    others: Problem[] = [],
    code = 'invalid-input',
    fix?: Fix,
  ) {
    super(message);
    this.name = 'Refusal';
    this.field = field;
    this.others = others;
    this.code = code;
    this.fix = fix;
  }

  static of({ message, field, others, code, fix }: Problem): Refusal {
    return new Refusal(message, field, others, code, fix);
  }
}

/** For a caller that can do without this answer. */
export function orRefusal<Value>(work: () => Value): Value | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

export function toProblem(error: unknown): Problem {
  if (error instanceof Refusal) {
    const { message, field, others, code, fix } = error;
    return { message, field, code, ...(fix && { fix }), ...(others.length > 0 && { others }) };
  }
  return {
    message: `Unexpected error: ${error instanceof Error ? error.message : String(error)}`,
    field: null,
    code: 'unexpected',
  };
}
