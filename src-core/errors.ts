/** A problem as it crosses a process boundary. `field` is a dotted path into the input, where one applies. */
export interface Problem {
  message: string;
  field: string | null;
  /** Further faults found at the same time, such as the other bad rows of a table. */
  others?: Problem[];
}

/** Input that cannot be used, or a question with no answer. The message says what would work. */
export class Refusal extends Error {
  readonly field: string | null;
  readonly others: Problem[];

  constructor(message: string, field: string | null = null, others: Problem[] = []) {
    super(message);
    this.name = 'Refusal';
    this.field = field;
    this.others = others;
  }

  static of({ message, field, others }: Problem): Refusal {
    return new Refusal(message, field, others);
  }
}

export function toProblem(error: unknown): Problem {
  if (error instanceof Refusal) {
    const { message, field, others } = error;
    return { message, field, ...(others.length > 0 && { others }) };
  }
  return {
    message: `Unexpected error: ${error instanceof Error ? error.message : String(error)}`,
    field: null,
  };
}
