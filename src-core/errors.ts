/** A problem as it crosses a process boundary. `field` is a dotted path into the input, where one applies. */
export interface Problem {
  message: string;
  field: string | null;
}

/** Input that cannot be used, or a question with no answer. The message says what would work. */
export class Refusal extends Error {
  readonly field: string | null;

  constructor(message: string, field: string | null = null) {
    super(message);
    this.name = 'Refusal';
    this.field = field;
  }
}

export function toProblem(error: unknown): Problem {
  if (error instanceof Refusal) return { message: error.message, field: error.field };
  return {
    message: `Unexpected error: ${error instanceof Error ? error.message : String(error)}`,
    field: null,
  };
}
