import { noisyCir } from '../../../credit/intensity.ts';
import { intensityBand, type IntensityResult } from '../../../risk/band/intensity.ts';
import { within } from '../../../risk/dial.ts';
import { moveCorrelation } from '../../../risk/shocks.ts';
import { ownMarketCredit, withMarketPrice } from '../../calibrate/market-credit.ts';
import { warnIfRiskNeutral } from '../../fields/counterparty.ts';
import { defineJob, type JobContext } from '../../framework/job-kind.ts';
import { shocksOf } from '../../framework/pricer.ts';
import { bandOptions } from '../band/options.ts';
import { bandName } from '../band/present.ts';
import { settingOf } from '../band/setting.ts';
import { shockIntensity, shockRate, shockSpot, shockVolatility } from '../shocks.ts';
import { present } from './present.ts';
import { schema, type IntensityInput } from './schema.ts';

function run(input: IntensityInput, context: JobContext) {
  const setting = settingOf(input, context);
  // With no Sharpe ratio left for default risk, the bounds add no premium.
  if (input.creditSharpe !== 0) warnIfRiskNeutral(input.counterparty.intensity, 'The intensity', context);
  const credit = input.marketCredit ?? ownMarketCredit(input.counterparty);
  return withMarketPrice(intensityBand(setting, input, context), credit, context);
}

const shock = shocksOf<IntensityInput>({
  spot: shockSpot,
  volatility: shockVolatility,
  rate: shockRate('stock', 'secondStock'),
  correlation: (input, size) =>
    noisyCir(input.counterparty.intensity)
      ? within(input, 'correlation', moveCorrelation(input.correlation, size))
      : 'The intensity is not stochastic.',
  spread: shockIntensity((input) => input.counterparty.lossGivenDefault),
});

export const intensity = defineJob({
  kind: 'intensity',
  title: 'Intensity bounds',
  section: 'price',
  purpose: 'Good-deal bounds on an option whose counterparty defaults at a hazard rate, flat or stochastic.',
  method: {
    use: 'For a range of prices, when the writer’s default rates are known but its default cannot be hedged.',
    assumptions: [
      'The stocks are lognormal and traded, with volatilities and interest rates that are known in advance.',
      'Default arrives with a real-world intensity that is constant, steps in time, or follows a CIR process.',
      'At default the holder loses a fixed share of the claim’s market value.',
      'No deal offers an instantaneous Sharpe ratio above the bound.',
    ],
    equations: [
      'dλ = κ(θ − λ) dt + σ√λ dW, where W has correlation ρ with the stock',
      'h = (r − α)/γ and y = √(C² − h²)',
      'Vt + rs·Vs + ½γ²s²·Vss + (κ(θ − λ) + ρσh√λ)·Vλ + ½σ²λ·Vλλ + ργσs√λ·Vsλ − (r + qλ)V + G = 0',
      'G = min or max of −qλφV + σ√(1 − ρ²)·λg·Vλ, over λ(g² + φ²) ≤ y² and φ ≥ −1',
    ],
    source: 'A. Murgoci, “Essays in Mathematical Finance” (2009), chapter 3.',
  },
  schema,
  example: {
    option: { type: 'call', strike: 30, maturity: 1 },
    rate: 0.04,
    stock: { spot: 30, volatility: 0.4, drift: 0.1 },
    counterparty: {
      lossGivenDefault: 0.4,
      intensity: { initial: 0.03, meanReversion: 0.1, longRun: 0.2, volatility: 0.1 },
    },
    sharpeBound: 1,
    quote: 5,
  },
  run,
  present,
  name: bandName,
  pricer: { shock, options: bandOptions('Intensity', (result: IntensityResult) => result.minimalMartingale) },
});
