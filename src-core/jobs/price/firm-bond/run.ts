import { fitAversion, implyAversion, type ImpliedAversion } from '../../../calibration/risk-aversion.ts';
import { Refusal } from '../../../errors.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { SPREAD_TENOR } from '../../../market/shock.ts';
import type { FirmModel } from '../../../models/bonds/firm-bond.ts';
import { firmHedge } from '../../../models/bonds/firm-hedge.ts';
import {
  arbitrageMargin,
  firmBondValues,
  scaledToFace,
  valuesAt,
  type FirmBondValues,
} from '../../../models/bonds/firm-values.ts';
import type { HedgeSimulation } from '../../../models/bonds/hedge-simulation.ts';
import { inWords } from '../../../report/format.ts';
import { within, type Moved } from '../../../risk/dial.ts';
import { moveAssets } from '../../../risk/shocks.ts';
import { yearsTo } from '../../fields/common.ts';
import { warnIfMatchedElsewhere } from '../../fields/counterparty.ts';
import { checkSharpe } from '../../fields/good-deal.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import { runSimulation } from '../hedge-simulator.ts';
import type { FirmBondInput } from './schema.ts';

export interface FirmBondResult extends FirmBondValues {
  /** The one that the price uses: given, or else implied. */
  riskAversion: number;
  /** The best fit to all the observed spreads. */
  impliedRiskAversion: number | null;
  observed: (ImpliedAversion & { modelSpread: number })[];
  simulation: HedgeSimulation | null;
}

/** The largest σ₁√T. Beyond it, the error integral rests on normal tails that underflow. */
const MAX_DEVIATION = 6;

const modelOf = ({ firm, bond, proxy, correlation, rate }: FirmBondInput): FirmModel => ({
  ...firm,
  debt: firm.debt ?? bond.face,
  proxy,
  correlation,
  curve: new DiscountCurve(rate),
});

function checkModel(model: FirmModel, longest: number): void {
  checkSharpe(model.proxy, model.curve, longest, 'proxy');
  const highest = MAX_DEVIATION / Math.sqrt(longest);
  if (model.volatility <= highest) return;
  throw new Refusal(
    `Volatility (firm.volatility) can be at most ${inWords(highest, 'percent', 3)} over ${inWords(longest, 'years')}.`,
    'firm.volatility',
  );
}

function warnOfArbitrage(model: FirmModel, years: number, context: JobContext): void {
  const margin = arbitrageMargin(model, years);
  if (margin > 0) return;
  context.warn({
    code: 'arbitrage-unproved',
    about: 'firm.drift',
    message: `½ + α/σ₁² is ${inWords(margin / model.volatility ** 2, 'number', 3)}, and the price is proved free of arbitrage only where it is above 0.`,
    remedy: `That takes an expected return on the assets above ${inWords(model.drift - margin, 'percent')}.`,
  });
}

function whyNoAversion({ maturity, spread, base, driftNeeded }: ImpliedAversion): string {
  const start = `No risk aversion gives ${inWords(spread, 'bp')} at ${inWords(maturity, 'years')}`;
  if (spread >= base) {
    return `${start}: the hedge leaves no measurable risk to charge for. That needs a longer maturity, more debt or asset volatility, or a correlation away from ±1.`;
  }
  const remedy =
    driftNeeded === null
      ? 'Lower the debt or the assets’ volatility.'
      : `An expected return on the assets of ${inWords(driftNeeded, 'percent')} or more would admit one.`;
  return `${start}: replication alone gives ${inWords(base, 'bp')}, and aversion only adds to that. ${remedy}`;
}

function aversionOf(model: FirmModel, input: FirmBondInput, context: JobContext) {
  const quotes = (input.observedSpreads ?? [])
    .toSorted((a, b) => a.maturity - b.maturity)
    .map(({ maturity, spread }) => implyAversion(model, maturity, spread));
  const implied = fitAversion(quotes);
  if (implied === null && quotes.length > 0 && input.riskAversion === undefined)
    throw new Refusal(`${whyNoAversion(quotes[0])} Or give riskAversion.`, 'observedSpreads');
  const unexplained = quotes.filter((quote) => quote.riskAversion === null);
  if (unexplained.length > 0) {
    const others = unexplained.length - 1;
    const rest =
      others > 0 ? ` ${others} more of the observed spreads ${others > 1 ? 'imply' : 'implies'} none.` : '';
    context.warn({
      code: 'spread-out-of-reach',
      about: 'observedSpreads',
      message: whyNoAversion(unexplained[0]) + rest,
    });
  }
  const riskAversion = required(
    input.riskAversion ?? implied ?? undefined,
    'riskAversion',
    'Risk aversion',
    'unless observed spreads are given',
  );
  const observed = quotes.map((quote) => ({
    ...quote,
    modelSpread: quote.base + riskAversion * quote.slope,
  }));
  return { riskAversion, impliedRiskAversion: implied, observed };
}

export function run(input: FirmBondInput, context: JobContext): FirmBondResult {
  const { bond, firm, proxy, correlation } = input;
  const years = yearsTo(bond.maturity, input.valuationDate, 'bond.maturity');
  const longest = Math.max(years, ...(input.observedSpreads ?? []).map((quote) => quote.maturity));
  const whole = modelOf(input);
  checkModel(whole, longest);
  warnIfMatchedElsewhere(firm, [years], 'The firm', context);
  const model = scaledToFace(whole, bond.face);

  const aversion = aversionOf(model, input, context);
  const { riskAversion } = aversion;
  if (riskAversion > 0 && Math.abs(correlation) < 1) warnOfArbitrage(model, years, context);
  if (firm.deadweightCost)
    context.warn({
      code: 'idle-deadweight-cost',
      about: 'firm.deadweightCost',
      message: 'The firm’s deadweight cost is left out: in this model creditors get all the assets.',
    });
  if (firm.debt === undefined && firm.assets > 50 * whole.debt)
    context.warn({
      code: 'bond-as-whole-debt',
      about: 'firm.debt',
      message: 'The bond is taken as the firm’s whole debt.',
      remedy: 'If it is only a part, give Total debt (firm.debt).',
    });

  const { simulation } = input;
  const values = firmBondValues(whole, bond.face, years, riskAversion, {
    longest,
    spot: proxy.spot,
    brief: context.brief,
  });
  const hedge = () => firmHedge(model, years, values.price, values.replicationError);
  return {
    ...values,
    ...aversion,
    simulation:
      simulation && !context.brief
        ? runSimulation(hedge(), simulation, values.defaultProbability, context)
        : null,
  };
}

/** Of the firm's debt, were it all due in five years. The risk aversion is held, since observed spreads would pin the spread down. */
export function shockSpread(input: FirmBondInput, size: number): Moved<FirmBondInput> {
  const { firm, observedSpreads } = input;
  const model = modelOf(input);
  const implied = (observedSpreads ?? []).map(({ maturity, spread }) =>
    implyAversion(model, maturity, spread),
  );
  const riskAversion = input.riskAversion ?? fitAversion(implied) ?? 0;
  const moved = moveAssets(
    firm,
    size,
    ({ assets }) => valuesAt({ ...model, assets }, SPREAD_TENOR, riskAversion).spreads.spread,
  );
  return within({ ...input, riskAversion, observedSpreads: undefined }, 'firm', moved);
}
