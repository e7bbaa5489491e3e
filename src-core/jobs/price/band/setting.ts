/** From a good-deal pricer's input to a contract and a market that make sense together. */
import {
  BARRIER_TYPES,
  familyOf,
  isCrossed,
  whereNegative,
  type Contract,
  type Holding,
} from '../../../contracts/contract.ts';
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
import { warnOfFarStrike } from '../../fields/contract.ts';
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

function refuseNegativePayoff(holdings: Holding[]): void {
  holdings.forEach((holding, row) => {
    const where = whereNegative(holding, holdings);
    if (where === undefined) return;
    throw new Refusal(
      `Payoff in row ${row + 1} (option.pieces.${row}) is negative ${where === Infinity ? 'at high ratios' : `at a ratio of ${where}`}. ` +
        'The bounds are for claims that the holder never owes on: change the shares, or add a row where the payoff reaches zero.',
      `option.pieces.${row}.firstShares`,
    );
  });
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

function checkOneStock({ option, stock, secondStock }: BandInput<unknown>, context: JobContext): void {
  const strike = required(option.strike, 'option.strike', 'Strike', `when option.type is ${option.type}`);
  if (secondStock) {
    throw new Refusal(
      'Second stock (secondStock) applies only to a payoff on two stocks. Remove it, or change option.type.',
      'secondStock',
    );
  }
  warnOfFarStrike(strike, stock.spot, context);
  const { barrier } = option;
  if (!barrier || !isCrossed(barrier, stock.spot)) return;
  const outcome = BARRIER_TYPES[barrier.type].knocksIn
    ? 'knocked in and is priced as if it had no barrier'
    : 'knocked out and is worth nothing';
  context.warn({
    code: 'barrier-crossed',
    about: 'option.barrier',
    message:
      `Spot, ${inWords(stock.spot, 'money')}, has already reached the ${barrier.type} barrier at ` +
      `${inWords(barrier.level, 'money')}, so the option has ${outcome}.`,
  });
}

/** Stocks that are `traded` use up part of the Sharpe bound. */
export function settingOf<Party>(
  input: BandInput<Party>,
  context: JobContext,
  traded = true,
): Setting<Party> {
  const { option, rate, stock, secondStock, correlation, creditSharpe, counterparty } = input;
  const market = { curve: new DiscountCurve(rate), stock, secondStock, correlation, sharpeBound: 0 };
  const reason = `when option.type is ${option.type}`;
  if (familyOf(option.type) === 'exchange') required(secondStock, 'secondStock', 'Second stock', reason);
  else checkOneStock(input, context);
  if (option.type === 'piecewise-linear')
    refuseNegativePayoff(required(option.pieces, 'option.pieces', 'Payoff', reason));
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
