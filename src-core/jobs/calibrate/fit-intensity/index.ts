import { fitIntensityModel } from '../../../calibration/intensity/fit-model.ts';
import { drawMoves } from '../../../calibration/intensity/spread-history.ts';
import { inWords } from '../../../report/format.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { present } from './present.ts';
import { run } from './run.ts';
import { schema } from './schema.ts';

export const fitIntensity = defineJob({
  kind: 'fit-intensity',
  title: 'Default intensity',
  section: 'calibrate',
  purpose: 'Fit the default trigger or a CIR intensity to a rating table or a CDS curve.',
  method: {
    use: 'Turns cumulative default rates into the intensity that a pricer needs, by least squares in probability.',
    assumptions: [
      'The intensity reverts to one long-run level at one speed, so its term structure has no humps.',
      "Default rates cannot tell the CIR volatility or the trigger's loadings. They are inputs, or come from a spread history.",
      'The trigger is matched to the default rates, as in the paper. A trigger ends in default only when assets are below debt, so the hybrid model then gives less default than the rates show. The counterparty calibration can match true default instead.',
    ],
    equations: [
      'Trigger: Λ(t+1) = w + b Λ(t) + a Zm(t)² + c Zv(t)²,  P(τ ≤ j) = 1 − E[exp(−Λ(1) − … − Λ(j))]',
      'CIR: dλ = κ(θ − λ) dt + σ√λ dW,  P(τ ≤ t) = 1 − E[exp(−∫λ)]',
    ],
    source: 'Liang and Wang, equation 2.4; Cox, Ingersoll and Ross (1985)',
  },
  schema,
  example: {
    model: 'hybrid-trigger',
    defaultRates: [
      { maturity: 1, probability: 0.0533 },
      { maturity: 3, probability: 0.1619 },
      { maturity: 5, probability: 0.2589 },
      { maturity: 7, probability: 0.3447 },
    ],
  },
  run,
  present,
  name({ cir, points }) {
    const { target, maturity } = points[points.length - 1];
    return `${cir ? 'CIR intensity' : 'Trigger'} for ${inWords(target, 'percent', 3)} by ${inWords(maturity, 'years', 2)}`;
  },
  provides: ['trigger', 'cir-intensity', 'credit-curve'],
  offers({ cir, trigger, measure: fitted }, { measure: given, stepsPerYear }) {
    if (!cir) return trigger ? [{ slot: 'trigger', value: trigger, implies: { stepsPerYear } }] : [];
    const intensity = { ...cir, measure: fitted ?? given };
    return [
      { slot: 'cir-intensity', value: intensity },
      { slot: 'credit-curve', value: { source: 'CIR fit', intensity } },
    ];
  },
  redraw(result, input) {
    const { history, points, volatilityMatched } = result;
    if (!history || volatilityMatched === null)
      return 'Its default rates are taken as exact, and nothing was estimated from a history.';
    const rates = points.map(({ maturity, target }) => ({ maturity, probability: target }));
    return {
      method: 'The spread’s volatility drawn with its standard error, and the default rates fitted again',
      draw(random) {
        const { cir, trigger, converged } = fitIntensityModel(rates, input, drawMoves(history, random));
        return converged ? { ...result, cir, trigger } : null;
      },
    };
  },
});
