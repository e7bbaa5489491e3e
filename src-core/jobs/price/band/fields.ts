/** The fields that both good-deal pricers have. */
import { marketCreditField } from '../../calibrate/market-credit.ts';
import { correlationField } from '../../fields/common.ts';
import { secondStockField } from '../../fields/stock.ts';
import { subjectFields } from '../../fields/subject.ts';
import { number, toggle } from '../../framework/fields.ts';

/** `noise` names what drives the counterparty: "assets". */
export const correlatedSecondStock = (noise: string) =>
  secondStockField({
    counterpartyCorrelation: correlationField({
      label: `Correlation with the ${noise}`,
      ...(noise === 'assets' && { slots: ['asset-correlation'], correlates: { stock: 'secondStock' } }),
    }),
  });

export const analysisFields = {
  ...subjectFields,
  marketCredit: marketCreditField,
  quote: number({
    label: 'Dealer’s quote',
    role: 'preference',
    unit: 'money',
    help: 'A price to judge. The result gives the smallest Sharpe bound whose band holds it.',
  })
    .positive()
    .max(1e30)
    .optional(),
  sensitivities: toggle({
    label: 'All Greeks',
    role: 'numerical',
    advanced: true,
    help: 'Adds those that take further solves of a two-dimensional grid. The rest always come with the price.',
  }).default(false),
  accuracy: number({
    label: 'Grid accuracy',
    unit: 'number',
    role: 'numerical',
    advanced: true,
    help: 'The error allowed on a two-dimensional grid, as a share of the default-free price or of a higher bound.',
  })
    .min(1e-6)
    .max(0.01)
    .default(1e-3),
};
