import { inWords } from '../../../report/format.ts';
import { within } from '../../../risk/dial.ts';
import { moveCorrelation, moveVolatility } from '../../../risk/shocks.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { shocksOf } from '../../framework/pricer.ts';
import { shockRate } from '../shocks.ts';
import { present } from './present.ts';
import { run, shockSpread } from './run.ts';
import { schema, type FirmBondInput } from './schema.ts';

export const firmBond = defineJob({
  kind: 'firm-bond',
  title: 'Bond with unhedgeable risk',
  section: 'price',
  purpose: 'Prices a firm’s zero-coupon bond when its assets can be hedged only through a correlated proxy.',
  method: {
    use: 'For a structural spread that charges for imperfect hedging, and for the risk aversion that market spreads imply.',
    assumptions: [
      'The firm’s assets are lognormal and can be seen but not traded. A correlated lognormal proxy is traded.',
      'All debt falls due at one date, when creditors get the lesser of its face and the assets.',
      'The market starts from the cost of the best mean-square hedge, and discounts it for the error that is left.',
      'Expected returns are real-world, and interest rates are known. All amounts below are discounted.',
    ],
    equations: [
      'θ = (μ₂ − r)/σ₂,  α = μ₁ − r − ρσ₁θ',
      'b = v·exp(αT)·N(d) + D·N(−d − σ₁√T),  d = [ln(D/v) − (α + ½σ₁²)T] / (σ₁√T)',
      'c = σ₁²(1 − ρ²)·E ∫ exp(−θ²(T − t))·(V·∂b/∂v)² dt',
      'price = b·exp(−κc/v²),  spread = ln(D/price)/T',
      'money in the proxy = (ρσ₁/σ₂)·V·∂b/∂v + (θ/σ₂)(b − portfolio)',
    ],
    source: 'J. Dong, L. Korobenko and A. D. Sezer, “Non-hedgeable risk and credit risk pricing”.',
  },
  schema,
  example: {
    bond: { face: 100, maturity: 10 },
    rate: 0.03,
    firm: { assets: 120, volatility: 0.15, drift: 0.06 },
    proxy: { drift: 0.09, volatility: 0.2 },
    correlation: 0.8,
    riskAversion: 20,
  },
  run,
  present,
  pricer: {
    shock: shocksOf<FirmBondInput>({
      spot: 'The bond is not on a stock. Shock its spread instead.',
      volatility: (input, size) => within(input, 'proxy', moveVolatility(input.proxy, size, 1)),
      rate: shockRate('firm', 'proxy'),
      spread: shockSpread,
      correlation: (input, size) => within(input, 'correlation', moveCorrelation(input.correlation, size)),
    }),
  },
  name: ({ years, riskAversion }) =>
    `Firm’s bond, ${inWords(years, 'years', 3)}, κ = ${inWords(riskAversion, 'number', 4)}`,
});
