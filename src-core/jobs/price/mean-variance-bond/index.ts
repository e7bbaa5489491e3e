import { inWords } from '../../../report/format.ts';
import { within } from '../../../risk/dial.ts';
import { moveVolatility } from '../../../risk/shocks.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { shocksOf } from '../../framework/pricer.ts';
import { shockIntensity, shockRate } from '../shocks.ts';
import { present } from './present.ts';
import { run } from './run.ts';
import { schema, type MeanVarianceBondInput } from './schema.ts';

export const meanVarianceBond = defineJob({
  kind: 'mean-variance-bond',
  title: 'Mean-variance bond price',
  section: 'price',
  special: true,
  purpose:
    'Finds the most that a mean-variance investor would pay for a bond whose default cannot be hedged.',
  method: {
    use: 'For a buyer’s own limit price, when no other debt of the issuer is traded and the market gives only a wide interval.',
    assumptions: [
      'The investor seeks the least variance of final wealth for a target mean, trading cash and one lognormal stock.',
      'Default has a known real-world intensity and is independent of the stock. Recovery is paid at maturity.',
      'Her price is the highest at which buying the bond leaves that least variance no higher.',
      'Interest rates are known, and borrowing and short sales are free. All amounts below are discounted.',
    ],
    equations: [
      'θ = (ν − r)/σ,  m = L·[δ + (1 − δ)·exp(−λT)]',
      'price = m − (d − v) + √[(d − v)² − R·(exp(θ²T) − 1)], kept between 0 and v',
      'ignoring default: R = L²(1 − δ)²·exp(−λT)·(1 − exp(−λT))',
      'reacting to default: R = L²(1 − δ)²·λ·exp(−λT)·(1 − exp(−(θ² + λ)T)) / (θ² + λ)',
    ],
    source:
      'T. R. Bielecki, M. Jeanblanc and M. Rutkowski, “Pricing and hedging of credit risk: replication and mean-variance approaches”, section 4.',
  },
  schema,
  example: {
    bond: { face: 100, recovery: 0.4, maturity: 5 },
    rate: 0.03,
    counterparty: { intensity: 0.04 },
    investor: { wealth: 200, targetWealth: 280 },
    stock: { drift: 0.1, volatility: 0.18 },
  },
  run,
  present,
  pricer: {
    shock: shocksOf<MeanVarianceBondInput>({
      spot: 'Only the stock’s returns matter, and not its price.',
      volatility: (input, size) => within(input, 'stock', moveVolatility(input.stock, size, 1)),
      rate: shockRate('stock'),
      spread: shockIntensity((input) => 1 - input.bond.recovery),
      correlation: 'Default is independent of the stock.',
    }),
  },
  name: ({ years }, { investor }) =>
    `Buyer’s price, ${inWords(years, 'years', 3)}, target ${inWords(investor.targetWealth, 'money')}`,
});
