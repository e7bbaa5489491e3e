import { Refusal } from '../../src-core/errors.ts';

/** The last few values, each under a number that a later call hands back. */
export class Recent<Value> {
  private readonly values = new Map<number, Value>();
  private readonly capacity: number;
  private readonly whenGone: string;
  private last = 0;

  constructor(capacity: number, whenGone: string) {
    this.capacity = capacity;
    this.whenGone = whenGone;
  }

  add(value: Value): number {
    this.values.set(++this.last, value);
    this.values.delete(this.last - this.capacity);
    return this.last;
  }

  get(number: number): Value {
    const value = this.values.get(number);
    if (value === undefined) throw new Refusal(this.whenGone);
    return value;
  }
}
