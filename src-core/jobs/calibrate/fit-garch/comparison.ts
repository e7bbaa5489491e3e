/** The table of all models, and which to use for what. */
import {
  LONG_HORIZON,
  TAIL,
  type Candidate,
  type ModelComparison,
  type OutOfSample,
  type Standing,
} from '../../../calibration/garch/compare.ts';
import { hasPricingMeasure } from '../../../calibration/garch/fit.ts';
import { inWords } from '../../../report/format.ts';
import type { Table } from '../../../report/presentation.ts';
import { tableOf, those } from '../../framework/presenting.ts';
import { modelName } from '../garch-summary.ts';
import { LIKELIHOOD, P_VALUE, shownP } from './tests-table.ts';

/** A Diebold-Mariano t below this may be chance. */
const CLEAR = 2;
const WHOLE = { ...LIKELIHOOD, accuracy: 0.5 };
const LOSS = { unit: 'number', accuracy: 0.0005 } as const;

const tested = ({ models }: ModelComparison) =>
  models.filter(
    (standing): standing is Standing & { outOfSample: OutOfSample } => standing.outOfSample !== null,
  );

export function advice(comparison: ModelComparison): string {
  const { models, forecasts } = comparison;
  const [best] = models;
  if (!best) return 'No model could be fitted to the history alone.';
  const sentences = [`${modelName(best)} describes the history best, by BIC.`];
  const trials = tested(comparison);
  if (trials.length > 0) {
    // Among those that chance could have put first, the better fit decides.
    const leaders = trials.filter(({ outOfSample }) => outOfSample.behindBest < CLEAR);
    const forecaster = leaders.find(({ extrapolates }) => !extrapolates) ?? leaders[0];
    const [forRisk] = trials.filter(({ outOfSample }) => outOfSample.coverage >= 0.05);
    const rivals = leaders.length - 1;
    const tie =
      rivals > 0
        ? `, though ${rivals} ${rivals === 1 ? 'other forecasts' : 'others forecast'} about as well`
        : '';
    const use = (candidate: Candidate) => (candidate === best ? 'it' : modelName(candidate));
    sentences.push(
      `Use ${use(forecaster)} for volatility forecasts and the lognormal pricers${tie}.`,
      forRisk
        ? `For value at risk use ${modelName(forRisk)}: ${forRisk.outOfSample.breaches} breaches at 99% against ${inWords(TAIL * forecasts, 'number', 2)} expected.`
        : 'No model’s 99% value at risk passes Kupiec’s test out of sample.',
    );
  }
  const priceable = models.find(hasPricingMeasure);
  if (priceable) {
    const gap = best.logLikelihood - priceable.logLikelihood;
    const cost =
      gap > 0 ? `, at a cost of ${inWords(gap, 'number', gap < 100 ? 2 : 3)} in log-likelihood` : '';
    sentences.push(`The hybrid pricer and GARCH paths need ${modelName(priceable)}${cost}.`);
  }
  return sentences.join(' ');
}

export function modelsTable(comparison: ModelComparison, hasIndex: boolean): Table {
  const { models, failed, forecasts } = comparison;
  const trials = tested(comparison).map((standing) => standing.outOfSample);
  const [leastLoss, leastLongLoss] = (['loss', 'longLoss'] as const).map((key) =>
    Math.min(...trials.map((trial) => trial[key])),
  );
  const leastAic = Math.min(...models.map(({ aic }) => aic));
  const far = models.filter(({ extrapolates }) => extrapolates).map((standing) => modelName(standing, true));
  const note = those(
    'Best first. AIC and BIC are shown over the lowest.',
    'A p-value below 0.05 shows clustering left over (ARCH-LM), a wrong response to falls (sign bias) or a wrong distribution (Jarque-Bera).',
    forecasts > 0
      ? `Losses are QLIKE over the lowest, on the last ${inWords(forecasts, 'integer')} returns, each forecast from earlier ones alone; so are the hits, or breaches, of the 99% value at risk, of which ${inWords(TAIL * forecasts, 'number', 2)} are expected.`
      : 'The history is too short to test forecasts.',
    far.length > 0 &&
      `Long-run volatility far from the history’s own, so not for long forecasts: ${far.join('; ')}.`,
    hasIndex && 'Every model is fitted to the stock alone, without its index.',
    failed.length > 0 && `Did not converge: ${failed.map((candidate) => modelName(candidate)).join('; ')}.`,
  ).join(' ');
  return tableOf({ title: 'Models compared', placement: 'front', note }, models, [
    ['Model', (standing) => modelName(standing, true)],
    ['Log-likelihood', 'logLikelihood', WHOLE],
    ['ΔAIC', ({ aic }) => aic - leastAic, WHOLE],
    ['ΔBIC', ({ bic }) => bic - models[0].bic, WHOLE],
    ['ARCH-LM', ({ tests }) => shownP(tests.archLm), P_VALUE],
    ['Sign bias', ({ tests }) => shownP(tests.signBias), P_VALUE],
    ['Jarque-Bera', ({ tests }) => shownP(tests.jarqueBera), P_VALUE],
    ['Loss, 1 step', ({ outOfSample: trial }) => trial && trial.loss - leastLoss, LOSS],
    [
      `Loss, ${LONG_HORIZON} steps`,
      ({ outOfSample: trial }) => trial && trial.longLoss - leastLongLoss,
      LOSS,
    ],
    ['VaR hits', ({ outOfSample: trial }) => trial?.breaches, 'integer'],
  ]);
}
