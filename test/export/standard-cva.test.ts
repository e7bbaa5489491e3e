/** The standard CVA beside each model: on the market's curve, whatever the model's own. */
import { expect, test } from 'vitest';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { runJob } from '../support/jobs.ts';

const marketCredit = {
  recovery: 0.25,
  intensity: { steps: [{ until: 5, value: 0.04 }], measure: 'risk-neutral' },
};
const job = (kind, more) => ({ kind, input: { ...findKind(kind).example, quote: undefined, ...more } });
const hybrid = (more) => ({ ...findKind('hybrid').example, ...more });
const byHand = (defaultFree, years) => 0.75 * (1 - Math.exp(-0.04 * years)) * defaultFree;

test('the hybrid model headlines it, and its price does not move', () => {
  const [alone, { result, presentation }] = [{}, { marketCredit }].map((more) =>
    runJob('hybrid', hybrid(more)),
  );
  expect(result).toMatchObject(alone.result);
  const standard = presentation.headline.find(({ label }) => label === 'Standard CVA');
  expect(standard.value).toBeCloseTo(byHand(result.defaultFree, 2), 10);
  expect(standard.note).toContain('LGD 75%');
  expect(presentation.remarks[0]).toMatch(/market’s curve.*PD and LGD/);
  expect(alone.presentation.remarks[0]).toContain('no CDS or bond curve is given');
});

test('a shock to spreads widens the market’s curve too', () => {
  const { input } = runJob('hybrid', hybrid({ marketCredit }));
  const { state } = findKind('hybrid').pricer.shock(input, 'spread', 0.01);
  expect(runJob('hybrid', state).result.marketPrice.spread).toBeCloseTo(0.75 * 0.04 + 0.01, 9);
});

const onMarketCurve = (creditSharpe) =>
  job('intensity', {
    counterparty: { lossGivenDefault: 0.75, intensity: marketCredit.intensity },
    sharpeBound: undefined,
    creditSharpe,
  });

test('all models say once, and with no warning, that a band on a market curve is cautious', () => {
  const input = { jobs: [job('structural', { marketCredit }), onMarketCurve(0.3)], currency: 'CHF' };
  const { result, warnings, presentation } = runJob('all-models', input);
  expect(warnings).toEqual([]);
  expect(presentation.tables[0].note).toContain('The intensity band adds a premium');
  expect(presentation.subject).toMatchObject({
    currency: 'CHF',
    what: expect.stringContaining('struck at 30'),
  });
  for (const { marketPrice, defaultFree } of result.models)
    expect(marketPrice.standardCva).toBeCloseTo(byHand(defaultFree, 1), 10);
  expect(runJob('all-models', { jobs: [onMarketCurve(0)] }).result.models[0].lower).toBeNull();
});

test('on two stocks, each model keeps its own correlation with the counterparty', () => {
  const two = (counterpartyCorrelation) => ({
    option: { type: 'exchange', maturity: 1 },
    stock: { spot: 30, volatility: 0.4, drift: 0.1 },
    secondStock: { spot: 28, volatility: 0.3, drift: 0.08, stockCorrelation: 0.4, counterpartyCorrelation },
  });
  const jobs = [job('structural', two(0.5)), job('intensity', two(-0.2))];
  const { models } = runJob('all-models', { jobs }).result;
  const [structural, intensity] = jobs.map(({ kind, input }) => runJob(kind, input).result);
  expect(models[0].price).toBeCloseTo(structural.complete, 9);
  expect(models[1].price).toBeCloseTo(intensity.minimalMartingale, 3);
});

test('a first model that has no price costs only its own row', () => {
  const jobs = [
    { kind: 'hybrid', input: hybrid({ option: { type: 'call', strike: 100, maturity: 60 } }) },
    onMarketCurve(0),
  ];
  const { result } = runJob('all-models', { jobs });
  expect([result.leftOut[0].kind, result.models[0].kind]).toEqual(['hybrid', 'intensity']);
});

test('the volatility that a lognormal model was given in place of its own is shown, and reprices it', () => {
  const jobs = [{ kind: 'hybrid', input: hybrid() }, onMarketCurve(0)];
  const { result, presentation } = runJob('all-models', { jobs });
  const [{ typed, used }] = presentation.substitutions;
  const { option, rate } = jobs[0].input;
  const alone = runJob('intensity', {
    ...jobs[1].input,
    option,
    rate,
    stock: { spot: 100, volatility: used.value, drift: 0.1 },
  });
  expect(typed.value).toBe(0.4);
  expect(alone.result.defaultFree).toBeCloseTo(result.models[0].defaultFree, 7);
});
