/** From a good-deal pricer's input to a contract and a market that make sense together. */
import type { Contract } from '../../../contracts/contract.ts';
import { Refusal } from '../../../errors.ts';
import type { IsoDate } from '../../../market/dates.ts';
import { DiscountCurve, type Rate } from '../../../market/discount-curve.ts';
import {
  spannedShare,
  stockSharpe,
  thirdCorrelation,
  type GoodDealMarket,
} from '../../../models/good-deal/market.ts';
import { inWords } from '../../../report/format.ts';
import type { BandOptions, Setting } from '../../../risk/band/setting.ts';
import { yearsTo } from '../../fields/common.ts';
import { checkContract } from '../../fields/contract.ts';
import { refuseTwoBounds, requireSharpeBound } from '../../fields/good-deal.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';

export interface BandInput<Party = unknown>
  extends Omit<GoodDealMarket, 'curve' | 'sharpeBound'>, BandOptions {
  option: Omit<Contract, 'maturity'> & { maturity: number | IsoDate };
  rate: Rate;
  valuationDate?: IsoDate;
  counterparty: Party;
  sharpeBound?: number;
}

function refuseImpossibleCorrelations(market: GoodDealMarket): void {
  const { correlation, secondStock } = market;
  if (!secondStock || spannedShare(market) <= 1 + 1e-12) return;
  const { centre, room } = thirdCorrelation(correlation, secondStock.stockCorrelation);
  const [low, high] = [Math.ceil((centre - room) * 1e4) / 1e4, Math.floor((centre + room) * 1e4) / 1e4];
  const field = 'secondStock.counterpartyCorrelation';
  throw new Refusal(
    `These three correlations cannot hold together. Given the other two, ${field} must ` +
      `${low < high ? `lie between ${low} and ${high}` : `be ${inWords(centre, 'number', 15)}`}, not ${secondStock.counterpartyCorrelation}.`,
    field,
  );
}

/** Stocks that are `traded` use up part of the Sharpe bound. */
export function settingOf<Party>(
  input: BandInput<Party>,
  context: JobContext,
  traded = true,
): Setting<Party> {
  const { option, rate, stock, secondStock, correlation, creditSharpe, counterparty } = input;
  const market = { curve: new DiscountCurve(rate), stock, secondStock, correlation, sharpeBound: 0 };
  checkContract(input, context);
  refuseImpossibleCorrelations(market);
  refuseTwoBounds(input);
  const maturity = yearsTo(option.maturity, input.valuationDate, 'option.maturity');
  const sharpe = stockSharpe(market, maturity);
  const sharpeBound =
    creditSharpe === undefined
      ? required(input.sharpeBound, 'sharpeBound', 'Sharpe bound', 'unless a credit Sharpe ratio is given')
      : Math.hypot(sharpe, creditSharpe);
  if (traded) requireSharpeBound(sharpeBound, sharpe, secondStock ? 2 : 1);
  const bounds = { sharpeBound, creditSharpe: traded ? creditSharpe : undefined };
  return { contract: { ...option, maturity }, market: { ...market, ...bounds }, rate, counterparty };
}
