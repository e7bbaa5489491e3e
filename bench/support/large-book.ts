import { Random } from '../../src-core/numerics/random.ts';

export interface LargeBookOptions {
  underlyings?: number;
  counterparties?: number;
  /**
   * Gives each counterparty a second netting set with short positions, and every other one of those collateral.
   * Such sets are always simulated, so leave this off to time the closed forms alone.
   */
  mixed?: boolean;
  /** Makes a tenth of the two-way trades each forwards, digitals and barriers, and simulates on GARCH paths. */
  garch?: boolean;
  seed?: number;
}

const rounded = (value: number, digits = 4) => Number(value.toPrecision(digits));

const INDEX = { omega: 0, alpha: 2.99e-6, beta: 0.767, gamma: 265, variance: 1.3e-4 };

/** A stock with a beta of 0.7, whose own variance makes up the rest of this volatility. */
function processOf(volatility: number) {
  const variance = volatility ** 2 / 252 - 0.49 * INDEX.variance;
  const garch = {
    omega: 0.015 * variance,
    alpha: 0.015 * variance,
    beta: 0.955,
    gamma: 1 / Math.sqrt(variance),
    variance,
  };
  return { marketBeta: 0.7, garch };
}

function exotic<Row extends { type: string; strike: number }>(row: Row, spot: number, turn: number) {
  if (turn === 0) return { ...row, type: 'forward' };
  if (turn === 1) return { ...row, type: `digital-${row.type}` };
  if (turn > 2) return row;
  const barrier =
    row.type === 'call'
      ? { type: 'up-and-out', level: 1.8 * spot }
      : { type: 'down-and-in', level: 0.65 * spot };
  return { ...row, barrier };
}

/** The input of a seeded book, with maturities on any day up to five years. Add `exposure: true` to simulate it. */
export function largeBook(trades = 10_000, options: LargeBookOptions = {}) {
  const {
    underlyings: stocks = 50,
    counterparties: dealers = 20,
    mixed = false,
    garch = false,
    seed = 1,
  } = options;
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
      ...(garch && { hybrid: processOf(volatility) }),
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
    const row = {
      counterparty: counterparties[index % dealers].name,
      ...(isTwoWay && { nettingSet: 'Two-way' }),
      underlying: underlying.name,
      type: pick(['call', 'put']),
      strike: rounded(underlying.spot * between(0.7, 1.3)),
      maturity: Math.ceil(between(7, 1825)) / 365,
      quantity: (isTwoWay && random.uniform() < 0.4 ? -10 : 10) * Math.ceil(between(1, 100)),
    };
    return garch && isTwoWay ? exotic(row, underlying.spot, Math.floor(index / (2 * dealers)) % 10) : row;
  });
  const collateral = counterparties
    .filter((_, index) => mixed && index % 2 === 0 && trades > dealers + index)
    .map(({ name }) => ({ counterparty: name, nettingSet: 'Two-way', threshold: 100_000, marginPeriod: 14 }));
  return {
    model: 'intensity',
    rate,
    sharpeBound: 1,
    underlyings,
    ...(garch ? { market: { garch: INDEX }, creditSharpe: 0.3 } : { underlyingCorrelation: 0.3 }),
    counterparties,
    trades: rows,
    ...(collateral.length > 0 && { collateral }),
    simulation: { paths: 5000, dates: 25, ...(garch && { dynamics: 'garch' }) },
  };
}
