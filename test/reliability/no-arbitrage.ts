/** For each pricer, chains of figures that must not decrease from left to right. */

/** A call is worth at most the stock, and a put its discounted strike. */
function optionCeiling({ option, stock, rate }, years) {
  if (option.type === 'call') return stock.spot * Math.exp(-(stock.dividendYield ?? 0) * years);
  if (option.type !== 'put') return Infinity;
  const lowest = typeof rate === 'number' ? rate : Math.min(...rate.map((point) => point.rate));
  return option.strike * Math.exp(-lowest * years);
}

const probability = (value) => ({ chain: [0, value, 1], slack: 1e-9 });

/** With a stock that is not traded, nothing replicates the default-free option, so it is no ceiling. */
const band = (central) => (result, input) => {
  const slack = 2 * result.errorEstimate;
  const ceiling = input.stock.traded === false ? Infinity : result.defaultFree;
  return [
    { chain: [0, result.lower, result.upper, ceiling], slack },
    { chain: [0, result[central], result.defaultFree, optionCeiling(input, result.years)], slack },
    probability(result.defaultProbability),
  ];
};

const ORDERS = {
  hybrid: (result, input) => {
    const slack = 6 * Math.max(result.errorEstimate, result.standardErrors?.defaultFree ?? 0);
    return [
      { chain: [0, result.reducedForm, result.defaultFree], slack },
      { chain: [0, result.hybrid, result.defaultFree, optionCeiling(input, result.years)], slack },
      { chain: [0, result.defaultProbability, result.triggerProbability, 1], slack: 1e-6 },
    ];
  },
  structural: band('complete'),
  intensity: band('minimalMartingale'),
  cds: (result) => [{ chain: [0, result.protectionLeg] }, probability(result.defaultProbability)],
  'firm-bond': (result) => [
    { chain: [0, result.price, result.replicationCost, result.defaultFree] },
    { chain: [0, result.merton, result.defaultFree] },
    probability(result.defaultProbability),
  ],
  replication: (result) => [{ chain: [0, result.price] }, probability(result.defaultProbability)],
  // An indifference price is one investor's, and may lie below the no-arbitrage interval; the kind then says so.
  'mean-variance-bond': ({ price, expectedPayoff, noArbitrage }) => [
    { chain: [0, price ?? 0, noArbitrage.upper] },
    { chain: [0, noArbitrage.lower, expectedPayoff, noArbitrage.upper] },
  ],
  allocation: (result) => [{ chain: [0, result.standardDeviation] }],
  book: ({ bounded, error }) =>
    bounded
      ? [
          {
            chain: [0, bounded.lower, bounded.adjusted, bounded.upper, bounded.defaultFree],
            slack: 2 * error,
          },
        ]
      : [],
};

/** The chains that a result breaks by more than its own error estimate and rounding. */
export function brokenBounds(kind, result, input) {
  return (ORDERS[kind]?.(result, input) ?? [])
    .filter(({ chain, slack = 0 }) => {
      const allowed = slack + 1e-12 * Math.max(...chain.filter(Number.isFinite));
      return chain.slice(1).some((value, i) => !(chain[i] <= value + allowed));
    })
    .map(({ chain }) => `out of order: ${chain.join(' ≤ ')}`);
}
