import {
  compared,
  halfLife,
  halfSpreadsOf,
  redrawing,
  targetsOf,
  volatilitiesOf,
} from '../../../calibration/chain/chain-fit.ts';
import type { ChainModel } from '../../../calibration/chain/coordinates.ts';
import { heldOutTests, leeways } from '../../../calibration/chain/diagnostics.ts';
import { fitSmiles } from '../../../calibration/chain/fit-smiles.ts';
import { Refusal } from '../../../errors.ts';
import { THE_INDEX_ITSELF, type Underlying } from '../../../models/hybrid/market-surface.ts';
import { persistence } from '../../../volatility/heston-nandi/garch.ts';
import { indexBlock, indexProcess } from '../../../volatility/heston-nandi/index-process.ts';
import type { JobContext, Redraw } from '../../framework/job-kind.ts';
import { warnOfLimits } from './limits.ts';
import { readMarket } from './market.ts';
import type { FitChainResult } from './result.ts';
import type { FitChainInput } from './schema.ts';

/** About how many points a fit prices. */
const TYPICAL_POINTS = 40;

function modelOf(input: FitChainInput): ChainModel {
  const { jumps, factors, market, marketBeta, startAtLongRun, stepsPerYear } = input;
  if (market && (jumps || factors === 2)) {
    throw new Refusal(
      'A stock takes its jumps and its second factor from the index. Fit them to the index’s chain, and turn them off here.',
      jumps ? 'jumps' : 'factors',
      [],
      'additions-belong-to-index',
      { label: 'Turn them off', set: { jumps: false, factors: 1 } },
    );
  }
  if (!market && marketBeta !== undefined) {
    throw new Refusal(
      'Market beta (marketBeta) needs an index. Give Market index (market), or leave it out.',
      'marketBeta',
    );
  }
  const given = market && { market: indexProcess(market, stepsPerYear), marketBeta };
  return { jumps, factors: factors === 2 ? 2 : 1, given, startAtLongRun };
}

const parametersOf = ({ market, stock }: Underlying, input: FitChainInput) =>
  input.market
    ? { garch: stock.garch, marketBeta: stock.marketBeta }
    : indexBlock(market, input.stepsPerYear);

export function run(input: FitChainInput, context: JobContext): FitChainResult {
  const { stepsPerYear } = input;
  const model = modelOf(input);
  const chain = context.data(input.chain, 'chain');
  const { smiles, ...market } = readMarket(input, chain, context);
  const targets = targetsOf(smiles, input.weights, stepsPerYear);
  let points = 0;
  const fit = fitSmiles(targets, model, {
    onPoint: () => context.progress(++points / (points + TYPICAL_POINTS), 'Fitting the smiles'),
  });
  if (!fit) {
    const message =
      'The model cannot price options at these volatilities. Check the quote date, and that strikes and prices are in the same units.';
    throw Refusal.of({ code: 'unpriceable-quotes', field: 'chain', message });
  }

  const { whole, expiries } = compared(smiles, fit);
  const parameters = parametersOf(fit, input);
  const leeway = leeways(fit, smiles.flatMap(halfSpreadsOf), stepsPerYear);
  const result: FitChainResult = {
    ...whole,
    ...parameters,
    persistence: persistence(parameters.garch),
    ...volatilitiesOf(fit, stepsPerYear),
    halfLife: halfLife(parameters.garch),
    converged: fit.converged,
    activeBounds: fit.activeBounds,
    parameters: leeway,
    loose: leeway.filter(({ loose }) => loose).map(({ name }) => name),
    heldOut: context.brief ? null : heldOutTests(fit),
    underlying: chain.underlying ?? context.dataName(input.chain),
    ...market,
    expiries: smiles.map(({ expiry, days, forward, forwardSource, rate }, index) => {
      return { expiry, days, steps: targets[index].steps, forward, forwardSource, rate, ...expiries[index] };
    }),
  };
  warnOfLimits(result, input, context);
  return result;
}

export function redraw(result: FitChainResult, input: FitChainInput): Redraw<FitChainResult> | string {
  const smiles = result.expiries.map(({ expiry, days, forward, rate, smile }) => ({
    forward,
    years: days / 365,
    discount: Math.exp((-rate * days) / 365),
    quotes: smile.map(({ earlyExercise = 0, ...quote }) => ({
      ...quote,
      expiry,
      earlyExercise,
      volatility: quote.marketVolatility,
    })),
  }));
  if (smiles.every(({ quotes }) => quotes.every(({ bid, ask }) => bid === ask)))
    return 'The quotes have no bid-ask spreads to draw from.';
  const model = modelOf(input);
  const fitted = model.given
    ? { market: model.given.market, stock: { garch: result.garch, marketBeta: result.marketBeta ?? 0 } }
    : { market: indexProcess(result, input.stepsPerYear), stock: THE_INDEX_ITSELF };
  const draw = redrawing(smiles, targetsOf(smiles, input.weights, input.stepsPerYear), model, fitted);
  return {
    method: 'Quotes drawn inside their bid-ask spreads',
    draw(random) {
      const drawn = draw(random);
      return drawn && { ...result, ...parametersOf(drawn, input) };
    },
  };
}
