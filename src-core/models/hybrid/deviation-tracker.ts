/** Implied volatilities along a ladder of prices. The method is ours. */
import { blackPrice, blackVega, impliedDeviation } from '../../contracts/black.ts';
import { outOfTheMoney, type OptionType } from '../../contracts/contract.ts';

/** Halley's error is cubic in the step, so after one this small a share of the deviation it is near rounding. */
const FINAL_STEP = 1e-4;
const MAX_STEPS = 6;

/**
 * Inverts Black's formula again and again for one out-of-the-money option on a forward of 1, by Halley's method on the
 * log price from the latest answer. Prices near the last then cost one logarithm each.
 */
export class DeviationTracker {
  private readonly type: OptionType;
  private readonly strike: number;
  private readonly kink: number;
  private deviation = 0;
  private price = 0;
  /** The log price's first derivative in the deviation, and its second over its first. */
  private slope = 0;
  private bend = 0;

  constructor(kink: number, deviation: number) {
    this.strike = Math.exp(kink);
    this.type = outOfTheMoney(this.strike, 1);
    this.kink = kink;
    this.moveTo(deviation);
  }

  /** NaN when no deviation gives this price. */
  deviationAt(price: number): number {
    for (let count = 0; count < MAX_STEPS; count++) {
      const newton = Math.log(price / this.price) / this.slope;
      const step = newton / Math.max(1 + 0.5 * newton * this.bend, 0.5);
      if (Math.abs(step) < FINAL_STEP * this.deviation) return this.deviation + step;
      if (!(Math.abs(step) < 0.75 * this.deviation)) break;
      this.moveTo(this.deviation + step);
    }
    const deviation = impliedDeviation(this.type, 1, this.strike, price);
    if (deviation) this.moveTo(deviation);
    return deviation ?? NaN;
  }

  /** The price's derivative in the deviation. */
  vegaAt(deviation: number): number {
    return blackVega(1, this.strike, deviation);
  }

  private moveTo(deviation: number): void {
    this.deviation = deviation;
    this.price = blackPrice(this.type, 1, this.strike, deviation);
    this.slope = blackVega(1, this.strike, deviation) / this.price;
    this.bend = ((this.kink / deviation) ** 2 - deviation ** 2 / 4) / deviation - this.slope;
  }
}
