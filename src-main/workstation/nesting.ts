import { Refusal } from '../../src-core/errors.ts';

/** Far more than any job needs, and far less than would overflow the stack of the code that walks one. */
export const MAX_DEPTH = 64;

const isNested = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);

function exceeds(value: unknown, levels: number): boolean {
  return isNested(value) && (levels === 0 || Object.values(value).some((part) => exceeds(part, levels - 1)));
}

export function refuseIfTooDeep(value: unknown, what: string): void {
  if (exceeds(value, MAX_DEPTH))
    throw new Refusal(
      `${what} is nested too deeply: the limit is ${MAX_DEPTH} levels.`,
      null,
      [],
      'too-deep',
    );
}
