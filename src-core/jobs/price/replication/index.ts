import { inWords } from '../../../report/format.ts';
import { contractInWords, OPTION_FAMILIES } from '../../fields/contract.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { shocksOf } from '../../framework/pricer.ts';
import { shockIntensity, shockRate, shockSpot, shockVolatility } from '../shocks.ts';
import { present } from './present.ts';
import { run } from './run.ts';
import { schema, type ReplicationInput } from './schema.ts';

function claimName({ option, bond }: ReplicationInput): string {
  if (option)
    return contractInWords(option) + (option.strike ? ` at ${inWords(option.strike, 'money')}` : '');
  return bond?.coupon ? `${inWords(bond.coupon, 'percent')} bond` : 'zero-coupon bond';
}

export const replication = defineJob({
  kind: 'replication',
  title: 'Default replication',
  section: 'price',
  special: true,
  purpose:
    'Prices a defaultable bond or a vulnerable option by the portfolio that replicates it, default included.',
  method: {
    use: 'When the counterparty’s own debt or CDS is traded, so that its default can be hedged exactly.',
    assumptions: [
      'The counterparty’s zero-coupon bonds, with no recovery, can be bought and sold short at the prices that the intensity gives.',
      'Interest rates and the intensity are known, so spreads never move by surprise.',
      'The stocks are lognormal. The first is either untouched by the default or falls to zero with it.',
      'Recovery is paid at default: a share of a bond’s face, or of an option’s default-free value.',
    ],
    equations: [
      'G(t) = exp(−∫λ) is survival and B(t) the discount factor',
      'bond = Σ payment·B(t)·G(t) + R·face·∫ B(t)·G(t)·λ(t) dt',
      'option, stock survives = [G(T) + R(1 − G(T))] × Black-Scholes at r',
      'option, stock defaults = Black-Scholes at r + λ, plus R·K·B(T)(1 − G(T)) for a put',
      'what survives default is worth the recovery; the rest of the price is held in what does not',
    ],
    source:
      'T. R. Bielecki, M. Jeanblanc and M. Rutkowski, “Pricing and hedging of credit risk: replication and mean-variance approaches”, section 3.',
  },
  schema,
  example: {
    option: { type: 'call', strike: 100, maturity: 2 },
    rate: 0.03,
    stock: { spot: 100, volatility: 0.25 },
    counterparty: { intensity: 0.04, recovery: 0.4 },
  },
  run,
  present,
  pricer: {
    shock: shocksOf<ReplicationInput>({
      spot: shockSpot,
      volatility: shockVolatility,
      rate: shockRate('stock', 'secondStock'),
      spread: shockIntensity((input) => 1 - input.counterparty.recovery),
      correlation: 'The intensity is known in advance, so it has no correlation.',
    }),
    options: {
      families: OPTION_FAMILIES,
      barriers: true,
      values: ({ defaultFree, price }) => [
        { model: 'Replication', defaultFree, price, lower: null, upper: null },
      ],
    },
  },
  name: ({ years }, input) => `Replicated ${claimName(input)}, ${inWords(years, 'years', 3)}`,
});
