import { Refusal } from '../../../errors.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { SPREAD_TENOR } from '../../../market/shock.ts';
import { structuralBand, type StructuralResult } from '../../../risk/band/structural.ts';
import { within } from '../../../risk/dial.ts';
import { firmSpread, moveAssets, moveCorrelation } from '../../../risk/shocks.ts';
import { withMarketPrice } from '../../calibrate/market-credit.ts';
import { warnIfMatchedElsewhere } from '../../fields/counterparty.ts';
import { defineJob, type JobContext } from '../../framework/job-kind.ts';
import { shocksOf } from '../../framework/pricer.ts';
import { bandOptions } from '../band/options.ts';
import { bandName } from '../band/present.ts';
import { settingOf } from '../band/setting.ts';
import { shockRate, shockSpot, shockVolatility } from '../shocks.ts';
import { present } from './present.ts';
import { schema, type StructuralInput } from './schema.ts';

function run(input: StructuralInput, context: JobContext) {
  const { traded } = input.stock;
  const setting = settingOf(input, context, traded);
  if (!traded && input.secondStock) {
    throw new Refusal(
      'A payoff on two stocks needs both to be traded. Turn on Traded (stock.traded), or choose a payoff on one stock.',
      'stock.traded',
    );
  }
  warnIfMatchedElsewhere(input.counterparty, [setting.contract.maturity], 'The counterparty', context);
  return withMarketPrice(structuralBand(setting, traded, input, context), input.marketCredit, context);
}

const shock = shocksOf<StructuralInput>({
  spot: shockSpot,
  volatility: shockVolatility,
  rate: shockRate('stock', 'secondStock', 'counterparty'),
  correlation: (input, size) => within(input, 'correlation', moveCorrelation(input.correlation, size)),
  spread(input, size) {
    const growth = new DiscountCurve(input.rate).integral(SPREAD_TENOR);
    return within(
      input,
      'counterparty',
      moveAssets(input.counterparty, size, (firm) => firmSpread(firm, growth)),
    );
  },
});

export const structural = defineJob({
  kind: 'structural',
  title: 'Structural bounds',
  section: 'price',
  purpose:
    'Good-deal bounds on an option whose counterparty defaults if its assets end below its debt (Klein’s model).',
  method: {
    use: 'For a range of prices, when the writer’s balance sheet is known but its assets cannot be traded.',
    assumptions: [
      'The stocks and the writer’s assets are lognormal, with volatilities and interest rates that are known in advance.',
      'Default can come only at maturity. The holder then gets (1 − deadweight cost) × assets / debt of the payoff.',
      'No deal offers an instantaneous Sharpe ratio above the bound.',
      'Expected returns are real-world. Traded stocks hedge the part of the assets that moves with them.',
    ],
    equations: [
      'price = D(T)·E[payoff × (1 if Y ≥ D, else (1 − β)·Y/D)]',
      'complete market: Y drifts at r',
      'bounds: Y drifts at μ − ρσθ ± σ√(1 − ρ²)·√(C² − θ²), where θ = (α − r)/γ',
      'stock not traded: Vt + (real-world generator − r)V ± C·‖s·Vs·γ̄ + y·Vy·σ̄‖ = 0',
    ],
    source:
      'A. Murgoci, “Essays in Mathematical Finance” (2009), chapter 2, and “Pricing Vulnerable Options and Good Deal Bounds. A Structural Model” (2006).',
  },
  schema,
  example: {
    option: { type: 'call', strike: 30, maturity: 1 },
    rate: 0.04,
    stock: { spot: 30, volatility: 0.45, drift: 0.1 },
    counterparty: { assets: 32, debt: 30, volatility: 0.2, drift: 0.1, deadweightCost: 0.3 },
    correlation: 0.5,
    sharpeBound: 1,
    quote: 5.4,
  },
  run,
  present,
  name: bandName,
  pricer: { shock, options: bandOptions('Structural', (result: StructuralResult) => result.complete) },
});
