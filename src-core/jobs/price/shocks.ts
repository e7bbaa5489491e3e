/** The shocks that pricing jobs share. */
import type { CurveData } from '../../credit/survival-curve.ts';
import type { IsoDate } from '../../market/dates.ts';
import type { Rate } from '../../market/discount-curve.ts';
import type { Stepped } from '../../market/steps.ts';
import type { Moved } from '../../risk/dial.ts';
import { moveIntensity, moveRate, moveSpot, moveVolatility } from '../../risk/shocks.ts';
import { yearsTo } from '../fields/common.ts';

interface OnStocks {
  option?: { maturity: number | IsoDate };
  valuationDate?: IsoDate;
  stock?: { spot: number; volatility: Stepped };
  secondStock?: { spot: number; volatility: Stepped };
}

type Stock = NonNullable<OnStocks['stock']>;

function onStocks<Input extends OnStocks>(input: Input, move: (stock: Stock) => Moved<Stock>) {
  const { stock, secondStock } = input;
  if (!stock) return 'The claim is not on a stock.';
  const moved = move(stock);
  return {
    ...moved,
    state: { ...input, stock: moved.state, ...(secondStock && { secondStock: move(secondStock).state }) },
  };
}

export const shockSpot = <Input extends OnStocks>(input: Input, size: number) =>
  onStocks(input, (stock) => moveSpot(stock, size));

export const shockVolatility = <Input extends OnStocks>(input: Input, size: number) =>
  onStocks(input, (stock) =>
    moveVolatility(stock, size, yearsTo(input.option?.maturity ?? 1, input.valuationDate, 'option.maturity')),
  );

/** The expected returns of the groups at `earners` move too, so that no risk premium changes. */
export const shockRate =
  <Key extends string>(...earners: Key[]) =>
  <Input extends { rate: Rate } & Partial<Record<Key, { drift?: number }>>>(
    input: Input,
    size: number,
  ): Moved<Input> => {
    const state = { ...input };
    for (const key of earners) {
      const drift = input[key]?.drift;
      if (drift !== undefined) state[key] = { ...input[key], drift: drift + size };
    }
    const moved = moveRate(input.rate, size);
    return { ...moved, state: { ...state, rate: moved.state } };
  };

export const shockIntensity =
  <Input extends { counterparty: { intensity: CurveData } }>(lossOf: (input: Input) => number) =>
  (input: Input, size: number): Moved<Input> => {
    const moved = moveIntensity(input.counterparty.intensity, size, lossOf(input));
    return { ...moved, state: { ...input, counterparty: { ...input.counterparty, intensity: moved.state } } };
  };
