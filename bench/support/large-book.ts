import { Random } from '../../src-core/numerics/random.ts';

export interface LargeBookOptions {
  underlyings?: number;
  counterparties?: number;
  /**
   * Gives each counterparty a second netting set with short positions, and every other one of those collateral.
   * Such sets are always simulated, so leave this off to time the closed forms alone.
   */
  mixed?: boolean;
  seed?: number;
}

const rounded = (value: number, digits = 4) => Number(value.toPrecision(digits));

/** The input of a seeded book, with maturities on any day up to five years. Add `exposure: true` to simulate it. */
export function largeBook(trades = 10_000, options: LargeBookOptions = {}) {
  const { underlyings: stocks = 50, counterparties: dealers = 20, mixed = false, seed = 1 } = options;
  const random = new Random(seed);
  const between = (low: number, high: number) => rounded(low + (high - low) * random.uniform());
  const pick = <Item>(items: Item[]) => items[Math.floor(items.length * random.uniform())];
  const rate = 0.04;

  const underlyings = Array.from({ length: stocks }, (_, index) => {
    const volatility = between(0.15, 0.5);
    return {
      name: `Stock ${index + 1}`,
      spot: between(20, 400),
      volatility,
      drift: rounded(rate + volatility * between(0.15, 0.25)),
      dividendYield: between(0, 0.03),
    };
  });
  const counterparties = Array.from({ length: dealers }, (_, index) => ({
    name: `Dealer ${index + 1}`,
    lossGivenDefault: between(0.4, 0.7),
    intensity: {
      initial: between(0.002, 0.05),
      meanReversion: between(0.1, 0.8),
      longRun: between(0.01, 0.06),
      volatility: between(0.05, 0.25),
    },
    correlation: mixed ? between(-0.5, 0) : 0,
    firm: {
      assets: 100,
      debt: between(60, 90),
      volatility: between(0.05, 0.2),
      deadweightCost: 0.3,
      correlation: 0.4,
    },
  }));
  const rows = Array.from({ length: trades }, (_, index) => {
    const underlying = pick(underlyings);
    const isTwoWay = mixed && Math.floor(index / dealers) % 2 === 1;
    return {
      counterparty: counterparties[index % dealers].name,
      ...(isTwoWay && { nettingSet: 'Two-way' }),
      underlying: underlying.name,
      type: pick(['call', 'put']),
      strike: rounded(underlying.spot * between(0.7, 1.3)),
      maturity: Math.ceil(between(7, 1825)) / 365,
      quantity: (isTwoWay && random.uniform() < 0.4 ? -10 : 10) * Math.ceil(between(1, 100)),
    };
  });
  const collateral = counterparties
    .filter((_, index) => mixed && index % 2 === 0 && trades > dealers + index)
    .map(({ name }) => ({ counterparty: name, nettingSet: 'Two-way', threshold: 100_000, marginPeriod: 14 }));
  return {
    model: 'intensity',
    rate,
    sharpeBound: 1,
    underlyings,
    underlyingCorrelation: 0.3,
    counterparties,
    trades: rows,
    ...(collateral.length > 0 && { collateral }),
    simulation: { paths: 5000, dates: 25 },
  };
}
