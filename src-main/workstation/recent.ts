import { Refusal } from '../../src-core/errors.ts';

/** The last few values, each under a number that a later call hands back. */
export class Recent<Value> {
  private readonly values = new Map<number, Value>();
  private readonly isTooMany: (values: Value[]) => boolean;
  private readonly whenGone: string;
  private last = 0;

  constructor(isTooMany: (values: Value[]) => boolean, whenGone: string) {
    this.isTooMany = isTooMany;
    this.whenGone = whenGone;
  }

  add(value: Value): number {
    this.values.set(++this.last, value);
    while (this.isTooMany([...this.values.values()])) this.values.delete(this.last - this.values.size + 1);
    return this.last;
  }

  get(number: number): Value {
    const value = this.values.get(number);
    if (value === undefined) throw new Refusal(this.whenGone);
    return value;
  }
}
