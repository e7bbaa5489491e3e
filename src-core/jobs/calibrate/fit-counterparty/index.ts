import { TRADING_DAYS } from '../../../calibration/garch/frequency.ts';
import { SurvivalCurve } from '../../../credit/survival-curve.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { those } from '../../framework/presenting.ts';
import type { Offer } from '../../framework/slots.ts';
import { correlationOffer } from '../firm.ts';
import { present } from './present.ts';
import { redraw } from './redraw.ts';
import { run } from './run.ts';
import { schema } from './schema.ts';

const REAL_WORLD_CAUTION =
  'The counterparty was fitted to real-world default rates, so the hybrid price holds no premium for default risk and is too high. Fit it to CDS quotes for a market price.';

export const fitCounterparty = defineJob({
  kind: 'fit-counterparty',
  title: 'Counterparty',
  section: 'calibrate',
  purpose: 'Turn share prices, debt and a credit curve into a counterparty for every pricer.',
  method: {
    use: 'One step from market data to a named counterparty. Share prices tell how its assets move, and with what; the credit curve tells how likely it is to default.',
    assumptions: [
      'Equity is a call on the assets, with debt and share count held at today’s values through the history.',
      'The assets load on the index’s shocks and have a Heston-Nandi variance of their own.',
      'The hybrid model defaults at a first trigger that finds assets below the default point. That point is the debt if the credit curve can be met there. Otherwise it is today’s assets, or the first level above them that meets the curve.',
      'The structural model has no trigger, so its default point meets the curve at the debt’s horizon only.',
      'Assets grow at the interest rate, so the default probabilities hold at the rate used here. Only the structural firm, given real-world default rates, grows at its fitted drift.',
    ],
    equations: [
      'E = V N(d₁) − D e^(−rT) N(d₂), inverted on each day at Duan’s volatility',
      'P(default by j) = Σₖ P(first trigger at k, V(k) < L), for k ≤ j',
      'Structural: P(V(T) < default point) = the curve’s rate at T',
      'CIR: dλ = κ(θ − λ) dt + σ√λ dW, fitted to the same curve',
    ],
    source: 'Duan (1994); Liang and Wang, equations 2.3 to 2.5',
  },
  schema,
  example: {
    name: 'Simulated Bank',
    prices: { file: 'data/simulated-prices.csv', column: 'Bank' },
    shares: 1e9,
    debt: 1e11,
    market: { file: 'data/simulated-prices.csv', column: 'Index' },
    spreadHistory: { spreads: { file: 'data/simulated-cds-history.csv' } },
    rate: 0.03,
    stock: { file: 'data/simulated-prices.csv', column: 'Stock' },
  },
  run,
  present,
  redraw,
  name: ({ name }) => name,
  provides: [
    'hybrid-counterparty',
    'garch-market',
    'firm',
    'asset-correlation',
    'intensity-counterparty',
    'cir-intensity',
    'hazard-counterparty',
    'step-intensity',
    'credit-curve',
  ],
  offers(
    { name, hybrid, market, firm, correlation, cir, measure, points, lastDate: asOf, stepsPerYear },
    { recovery, rate, stepsPerYear: typed },
  ): Offer[] {
    const implies = { stepsPerYear: stepsPerYear ?? typed ?? TRADING_DAYS };
    const intensity = { ...cir, measure };
    const stepped = { steps: new SurvivalCurve(cir).steps(points.map(({ maturity }) => maturity)), measure };
    const quoted = points.map(({ maturity, target }) => ({ maturity, probability: target }));
    const marketCredit = { recovery, intensity: { steps: SurvivalCurve.through(quoted).steps(), measure } };
    const credit = { asOf, ...(measure === 'risk-neutral' && { brings: { marketCredit } }) };
    const caution = measure === 'real-world' ? REAL_WORLD_CAUTION : undefined;
    const ofIndex = { name: market.name, uses: ['market'] };
    return [
      { slot: 'hybrid-counterparty', value: hybrid, implies, suggests: { rate }, ...credit, caution },
      { slot: 'garch-market', value: { garch: market.pricing }, implies, ...ofIndex, asOf },
      { slot: 'firm', value: firm, suggests: { rate }, ...credit },
      ...those(correlationOffer(correlation)).map((offer) => ({ ...offer, name })),
      { slot: 'intensity-counterparty', value: { lossGivenDefault: 1 - recovery, intensity }, ...credit },
      { slot: 'cir-intensity', value: intensity, asOf, secondary: true },
      { slot: 'credit-curve', value: { source: `${name}: CIR fit`, recovery, intensity }, asOf },
      { slot: 'hazard-counterparty', value: { recovery, intensity: stepped }, asOf },
      { slot: 'step-intensity', value: stepped, asOf },
    ];
  },
});
