/** The forms of a Heston-Nandi process, and of the index, the stock and the counterparty that are made of them. */
import { inWords } from '../../report/format.ts';
import { persistence, type Garch } from '../../volatility/heston-nandi/garch.ts';
import { group, number } from '../framework/fields.ts';
import type { FieldNotes } from '../framework/form.ts';
import { amountField } from './common.ts';
import { recoveryShareField } from './counterparty.ts';

const perStep = (label: string, symbol: string, help?: string) =>
  number({ label, symbol, help, unit: 'perStep' });

function garchField(notes: FieldNotes) {
  return group(
    {
      summary: 'garch',
      role: 'volatility',
      advanced: true,
      help: 'Heston-Nandi, under the pricing measure: h′ = ω + βh + α(z − γ√h)².',
      ...notes,
    },
    {
      variance: perStep('Next variance', 'h(1)', 'An annual volatility of 20% is 0.2² / 252 = 1.587e-4.')
        .min(0)
        .max(1),
      omega: perStep('Constant', 'ω').min(0).max(1),
      alpha: perStep('ARCH term', 'α').min(0).max(1),
      beta: perStep('GARCH term', 'β').min(0).max(1),
      gamma: perStep('Leverage', 'γ', 'Positive when falls raise variance more than rises do.')
        .min(-1e7)
        .max(1e7),
    },
  ).refine((garch: Garch) => persistence(garch) < 1, {
    error: ({ input }) =>
      `is not stationary: beta + alpha × gamma² is ${inWords(persistence(input as Garch), 'number', 6)} ` +
      'and must be below 1. Lower beta, alpha or the size of gamma',
  });
}

export const marketBetaField = (notes?: Partial<FieldNotes>) =>
  number({
    label: 'Market beta',
    symbol: 'b',
    role: 'correlation',
    plausible: [-3, 4],
    help: 'The loading on the market’s shocks.',
    ...notes,
    unit: 'number',
  })
    .min(-10)
    .max(10);

/** Its value is an `IndexBlock`. */
export const indexField = (notes?: Partial<FieldNotes>) =>
  group(
    { label: 'Market index', role: 'volatility', isMarketIndex: true, slots: ['garch-market'], ...notes },
    {
      garch: garchField({ label: 'Variance' }),
      secondGarch: garchField({
        label: 'Second variance',
        help: 'An independent Heston-Nandi factor, whose shocks add to the first’s.',
      }).optional(),
      jumps: group(
        {
          label: 'Jumps',
          advanced: true,
          help: 'Poisson jumps with normal log sizes, under the pricing measure. Every price takes them times its beta.',
        },
        {
          rate: number({ label: 'Jumps a year', unit: 'perYear', plausible: [0, 25] })
            .min(0)
            .max(100),
          mean: number({
            label: 'Mean log size',
            unit: 'percent',
            plausible: [-1, 0.6],
            help: 'Negative for crashes.',
          })
            .min(-3)
            .max(1),
          deviation: number({ label: 'Deviation of log size', unit: 'percent', plausible: [0, 0.6] })
            .min(0)
            .max(1),
        },
      ).optional(),
    },
  );

/** Their value is a `MarketLoading`. */
export const marketLoadingFields = {
  marketBeta: marketBetaField(),
  garch: garchField({ label: 'Idiosyncratic GARCH', slots: ['own-garch'] }),
};

const trigger = group(
  {
    label: 'Default trigger',
    summary: 'trigger',
    advanced: true,
    slots: ['trigger'],
    help: 'The intensity of credit events, per step: Λ′ = w + bΛ + a·Zm² + c·Zv².',
  },
  {
    initial: perStep('Next intensity', 'Λ(1)', 'Per step: 5% a year is about 2e-4.').min(0).max(10),
    omega: perStep('Constant', 'w').min(0).max(10),
    persistence: perStep('Persistence', 'b').min(0).max(1.01),
    marketLoading: perStep('Market loading', 'a').min(0).max(10),
    ownLoading: perStep('Own loading', 'c').min(0).max(10),
  },
);

/** For a group that takes the `hybrid-counterparty` slot. */
export const hybridCounterpartyFields = {
  assets: amountField({ label: 'Assets', symbol: 'V', help: 'Only the ratio of assets to debt matters.' }),
  debt: amountField({
    label: 'Debt',
    symbol: 'L',
    help: 'A trigger is a default only if assets are below this.',
  }),
  recovery: recoveryShareField({
    plausible: [0.05, 1],
    help: 'After a default the holder gets R × V / L of the payoff.',
  }),
  ...marketLoadingFields,
  intensity: trigger,
};
