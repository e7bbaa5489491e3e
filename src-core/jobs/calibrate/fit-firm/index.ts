import { drawCorrelation, drawFirm } from '../../../calibration/firm/assets.ts';
import { mertonCurve } from '../../../calibration/firm/outlook.ts';
import { inWords } from '../../../report/format.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { those } from '../../framework/presenting.ts';
import type { Offer } from '../../framework/slots.ts';
import { correlationOffer } from '../firm.ts';
import { present } from './present.ts';
import { run } from './run.ts';
import { schema } from './schema.ts';

export const fitFirm = defineJob({
  kind: 'fit-firm',
  title: 'Firm assets',
  section: 'calibrate',
  purpose: 'Infer a firm’s assets, their volatility and its distance to default from its shares.',
  method: {
    use: 'Gives the structural pricers a firm. Assets are not traded, so they are read from equity, which is a call on them.',
    assumptions: [
      'Assets are lognormal with constant volatility, and pay nothing out.',
      'All debt falls due at one horizon, and the firm defaults only then, if its assets are below it.',
      'Through a history, the debt, its horizon, the share count and the interest rate stay at today’s values.',
    ],
    equations: [
      'E = V N(d₁) − D e^(−rT) N(d₂),  d₂ = (ln(V/D) + (r − ½σ²)T) / σ√T,  d₁ = d₂ + σ√T',
      'Two numbers: σE × E = σ V N(d₁)',
      'A history: maximise Σ ln φ(Δln V; (μ − ½σ²)Δt, σ²Δt) − Σ ln(V N(d₁) / E)',
      'distance to default = d₂,  default probability = N(−d₂)',
    ],
    source: 'Merton (1974); Duan (1994)',
  },
  schema,
  example: {
    source: 'history',
    prices: { file: 'data/simulated-prices.csv', column: 'Bank' },
    shares: 1e9,
    debt: 1e11,
    rate: 0.03,
    stock: { file: 'data/simulated-prices.csv', column: 'Stock' },
  },
  run,
  present,
  name: ({ history, assets }, { debt }) =>
    `${history ? `${history.name}: assets` : 'Assets'} at ${inWords(assets / debt, 'number', 3)} times debt`,
  provides: ['firm', 'asset-correlation', 'credit-curve'],
  offers({ assets, assetVolatility: volatility, drift, correlation, history }, input): Offer[] {
    const about = { name: history?.name, asOf: history?.lastDate };
    const firm = { assets, debt: input.debt, volatility, ...(drift !== null && { drift }) };
    const intensity = { steps: mertonCurve({ ...input, ...firm }).steps(), measure: 'risk-neutral' as const };
    const source = history ? `${history.name}: Merton` : 'Merton';
    return those<Offer>({ slot: 'firm', value: firm }, correlationOffer(correlation), {
      slot: 'credit-curve',
      value: { source, intensity },
    }).map((offer) => ({ ...offer, ...about }));
  },
  redraw(result, input) {
    const { equity, assetVolatility: volatility, drift, standardErrors, correlation } = result;
    if (!standardErrors || drift === null)
      return 'Its equity value and volatility were typed, and are taken as exact.';
    return {
      method: 'Asset volatility, drift and correlation drawn with their standard errors',
      draw(random) {
        const drawn = drawFirm({ equity, volatility, drift, standardErrors }, input, random);
        return {
          ...result,
          assets: drawn.assets,
          assetVolatility: drawn.volatility,
          drift: input.drift ?? drawn.drift,
          correlation: correlation && drawCorrelation(correlation, random),
        };
      },
    };
  },
});
