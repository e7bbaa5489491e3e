/** From a good-deal pricer's input to a contract and a market that make sense together. */
import { Refusal } from '../../../errors.ts';
import type { IsoDate } from '../../../market/dates.ts';
import { DiscountCurve, type Rate } from '../../../market/discount-curve.ts';
import { isCrossed, type Contract, type Holding } from '../../../contracts/contract.ts';
import { spannedShare, type Market } from '../../../models/good-deal/market.ts';
import { inWords } from '../../../report/format.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import { yearsTo } from '../../fields/common.ts';
import { ONE_STOCK_TYPES, type OptionInput } from './fields.ts';

export interface BandInput<Party> extends Omit<Market, 'curve'> {
  option: OptionInput;
  rate: Rate;
  valuationDate?: IsoDate;
  counterparty: Party;
  quote?: number;
  sensitivities: boolean;
  accuracy: number;
}

export interface Setting<Party> {
  contract: Contract;
  market: Market;
  /** What the market's curve was made from. */
  rate: Rate;
  counterparty: Party;
}

function refuseNegativePayoff(pieces: Holding[]): void {
  pieces.forEach(({ fromRatio, firstShares, secondShares }, row) => {
    const next = Math.min(...pieces.map((other) => other.fromRatio).filter((ratio) => ratio > fromRatio));
    const isNegativeAt = (ratio: number) =>
      ratio === Infinity
        ? firstShares < 0
        : firstShares * ratio + secondShares < -1e-12 * Math.abs(secondShares);
    if (!isNegativeAt(fromRatio) && !isNegativeAt(next)) return;
    const where = isNegativeAt(fromRatio) ? fromRatio : next;
    throw new Refusal(
      `Payoff in row ${row + 1} (option.pieces.${row}) is negative ${where === Infinity ? 'at high ratios' : `at a ratio of ${where}`}. ` +
        'The bounds are for claims that the holder never owes on: change the shares, or add a row where the payoff reaches zero.',
      `option.pieces.${row}.firstShares`,
    );
  });
}

function refuseImpossibleCorrelations(market: Market): void {
  const { correlation, secondStock } = market;
  if (!secondStock || spannedShare(market) <= 1 + 1e-12) return;
  const centre = correlation * secondStock.stockCorrelation;
  const room = Math.sqrt((1 - correlation ** 2) * (1 - secondStock.stockCorrelation ** 2));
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
  if (Math.abs(Math.log(strike / stock.spot)) > Math.log(5)) {
    const share = inWords(strike / stock.spot, 'percent', 3);
    context.warn(`The strike is ${share} of spot. Check that both are in the same units.`);
  }
  const { barrier } = option;
  if (!barrier || !isCrossed(barrier, stock.spot)) return;
  const outcome = barrier.type.endsWith('in')
    ? 'knocked in and is priced as if it had no barrier'
    : 'knocked out and is worth nothing';
  context.warn(
    `Spot, ${inWords(stock.spot, 'money')}, has already reached the ${barrier.type} barrier at ` +
      `${inWords(barrier.level, 'money')}, so the option has ${outcome}.`,
  );
}

export function settingOf<Party>(input: BandInput<Party>, context: JobContext): Setting<Party> {
  const { option, rate, stock, secondStock, correlation, sharpeBound, counterparty } = input;
  const market = { curve: new DiscountCurve(rate), stock, secondStock, correlation, sharpeBound };
  const reason = `when option.type is ${option.type}`;
  if (option.type in ONE_STOCK_TYPES) checkOneStock(input, context);
  else required(secondStock, 'secondStock', 'Second stock', reason);
  if (option.type === 'piecewise-linear')
    refuseNegativePayoff(required(option.pieces, 'option.pieces', 'Payoff', reason));
  refuseImpossibleCorrelations(market);
  const maturity = yearsTo(option.maturity, input.valuationDate, 'option.maturity');
  return { contract: { ...option, maturity }, market, rate, counterparty };
}
