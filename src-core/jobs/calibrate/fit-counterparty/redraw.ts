import { matchHybrid, matchLognormal } from '../../../calibration/counterparty/blocks.ts';
import { drawCorrelation, drawFirm } from '../../../calibration/firm/assets.ts';
import { historyDraws } from '../../../calibration/garch/bootstrap.ts';
import { fitCir } from '../../../calibration/intensity/fit-cir.ts';
import { drawMoves } from '../../../calibration/intensity/spread-history.ts';
import type { JobContext, Redraw } from '../../framework/job-kind.ts';
import { quietly, unlessRefused } from '../each-name.ts';
import { fitAssets } from './assets.ts';
import type { FitCounterpartyResult } from './result.ts';
import { readTargets } from './run.ts';
import type { FitCounterpartyInput } from './schema.ts';

/** Every draw still meets the credit curve, which is taken as exact. The hybrid model's default point is held. */
export function redraw(
  result: FitCounterpartyResult,
  input: FitCounterpartyInput,
  given: JobContext,
): Redraw<FitCounterpartyResult> {
  const context = quietly(given);
  const { targets, forCir, curve, moves } = readTargets(input, context);
  const { firm, variances, stepsPerYear } = fitAssets(input, context);
  const terms = { ...input, stepsPerYear };
  const drawVariances = historyDraws(variances);
  return {
    method:
      'Variance processes bootstrapped, the other estimates drawn with their standard errors, and each model matched to the credit curve again',
    draw: (random) =>
      unlessRefused(() => {
        const { own, market } = drawVariances(random) ?? {};
        if (!own || !market) return null;
        const drawn = moves && drawMoves(moves, random);
        const held = { ...terms, debt: result.hybrid.debt, fitDebt: false };
        const credit = { rates: targets, moves: drawn };
        const { model, fit } = matchHybrid(result.assets, { own, market }, credit, held, context);
        const intensity = fitCir(forCir, { moves: drawn });
        if (!fit.converged || !intensity.converged) return null;
        return {
          ...result,
          hybrid: model.counterparty,
          market: { ...result.market, pricing: market.pricing },
          firm: matchLognormal(drawFirm({ ...firm, equity: result.equity }, input, random), curve, terms),
          cir: intensity.cir,
          correlation: result.correlation && drawCorrelation(result.correlation, random),
        };
      }),
  };
}
