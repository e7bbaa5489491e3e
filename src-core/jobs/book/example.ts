/** An invented book. examples/data/trades-template.csv holds the same trades. */
const TRADES = [
  ['Alder Bank', undefined, 'Index', 'call', 5000, 1, 20],
  ['Alder Bank', undefined, 'Index', 'put', 4500, 2, 30],
  ['Alder Bank', undefined, 'Energy', 'call', 85, 3, 500],
  ['Birch Securities', 'Listed', 'Tech', 'call', 160, 2, 400],
  ['Birch Securities', 'Listed', 'Index', 'put', 4800, 1, 25],
  ['Birch Securities', 'Spreads', 'Tech', 'call', 150, 1, 1000],
  ['Birch Securities', 'Spreads', 'Tech', 'call', 180, 1, -1000],
  ['Cedar Capital', undefined, 'Energy', 'put', 75, 3, 800],
  ['Cedar Capital', undefined, 'Tech', 'put', 140, 0.5, 300],
] as const;

export const example = {
  model: 'intensity',
  rate: 0.04,
  sharpeBound: 0.6,
  trades: TRADES.map(([counterparty, nettingSet, underlying, type, strike, maturity, quantity]) => ({
    counterparty,
    ...(nettingSet && { nettingSet }),
    underlying,
    type,
    strike,
    maturity,
    quantity,
  })),
  counterparties: [
    {
      name: 'Alder Bank',
      lossGivenDefault: 0.6,
      intensity: { initial: 0.008, meanReversion: 0.4, longRun: 0.012, volatility: 0.08 },
      firm: { assets: 100, debt: 85, volatility: 0.06, deadweightCost: 0.4, correlation: 0.4 },
    },
    {
      name: 'Birch Securities',
      lossGivenDefault: 0.6,
      intensity: { initial: 0.02, meanReversion: 0.3, longRun: 0.025, volatility: 0.12 },
      firm: { assets: 100, debt: 82, volatility: 0.1, deadweightCost: 0.4, correlation: 0.4 },
    },
    {
      name: 'Cedar Capital',
      lossGivenDefault: 0.7,
      intensity: { initial: 0.04, meanReversion: 0.3, longRun: 0.05, volatility: 0.2 },
      correlation: -0.5,
      firm: { assets: 100, debt: 70, volatility: 0.18, deadweightCost: 0.5, correlation: 0.5 },
    },
  ],
  underlyings: [
    { name: 'Index', spot: 5000, volatility: 0.18, drift: 0.09, dividendYield: 0.015 },
    { name: 'Energy', spot: 80, volatility: 0.3, drift: 0.1, dividendYield: 0.03 },
    { name: 'Tech', spot: 150, volatility: 0.35, drift: 0.12 },
  ],
  underlyingCorrelation: 0.5,
  exposure: true,
  jointBound: true,
  creditCorrelation: 0.4,
  nextTrade: { underlying: 'Tech' },
  simulation: { paths: 2000 },
};
