/** From the calibrations to the one book run. */
import { Refusal } from '../../errors.ts';
import { dayNumber, fromDayNumber, type IsoDate } from '../../market/dates.ts';
import { between } from '../../market/series.ts';
import { returnCorrelations } from '../../risk/desk-statistics.ts';
import { book } from '../book/index.ts';
import { listed, nameKey } from '../book/names.ts';
import type { JsonObject } from '../framework/paths.ts';
import type { Slot } from '../framework/slots.ts';
import { offerOf, assumedRecovery, type Fit, type DeskFits } from './calibrate.ts';
import type { DeskInput } from './schema.ts';
import type { DeskContext, DeskStep, StepLink } from './steps.ts';
import { lastOf, valued, type SurveyedHistory, type Survey } from './survey.ts';

export function refuseIfNothingToValue(survey: Survey): void {
  if (valued(survey).counterparties.length > 0) return;
  const gaps = [...survey.counterparties, ...survey.underlyings].flatMap(({ name, gap }) =>
    gap ? [{ message: `${name}: ${gap}`, field: 'trades', code: 'name-set-aside' }] : [],
  );
  const [first = { message: 'No trade names a counterparty.' }, ...others] = gaps;
  throw new Refusal(`No trade can be valued. ${first.message}`, 'trades', others, 'nothing-to-value');
}

/** The trades under the desk's spelling of each underlying, with the reason on those that a gap stops. */
function tradesOf({ trades }: DeskInput, { counterparties, underlyings }: Survey): JsonObject[] {
  const rows = trades.map((trade) => ({ ...trade }));
  for (const { name, rows: own } of underlyings) for (const row of own) rows[row].underlying = name;
  for (const { name, gap, rows: own } of [...counterparties, ...underlyings])
    if (gap) for (const row of own) rows[row].problem ??= `${name}: ${gap}`.slice(0, 2000);
  return rows;
}

function correlationsOf(
  stocks: { name: string; prices?: SurveyedHistory }[],
  { lookback }: DeskInput,
  asOf: IsoDate,
) {
  const from = fromDayNumber(dayNumber(asOf) - Math.round(365.25 * lookback));
  const recent = stocks.flatMap(({ name, prices }) => {
    const series = prices && between(prices.series, from);
    return series && series.dates.length > 2 ? [{ name, series }] : [];
  });
  if (recent.length < 2) return undefined;
  return returnCorrelations(recent.map(({ series }) => series)).flatMap((row, i) =>
    row.slice(0, i).map((correlation, j) => ({ first: recent[j].name, second: recent[i].name, correlation })),
  );
}

export function bookStep(
  input: DeskInput,
  survey: Survey,
  fits: DeskFits,
  asOf: IsoDate,
  context: DeskContext,
): DeskStep {
  refuseIfNothingToValue(survey);
  const { counterparties, underlyings } = valued(survey);
  const { model, rate, creditSharpe, currency, currencies, own, sensitivities, stress } = input;
  const typed = underlyings.filter((underlying) => !fits.volatility.has(underlying)).map(({ name }) => name);
  const lack = !fits.index
    ? 'there is no market index'
    : typed.length > 0 && `the volatility of ${listed(typed)} is typed`;
  if (lack && (model === 'hybrid' || input.simulation.dynamics === 'garch')) {
    const wanted = model === 'hybrid' ? 'The hybrid model needs' : 'GARCH paths need';
    throw new Refusal(
      `${wanted} every underlying fitted against an index, but ${lack}.`,
      fits.index ? 'underlyings' : 'index',
    );
  }
  if (lack && input.simulation.dynamics === 'auto')
    context.warn({ code: 'lognormal-paths', message: `Paths are lognormal and not GARCH, because ${lack}.` });

  const links: StepLink[] = [];
  const linked = <Name extends Slot>(field: string, fit: Fit, slot: Name, part?: string) => {
    links.push({ field, step: fit.key, part });
    return offerOf(fit, slot, part);
  };
  const index = lack ? undefined : fits.index;
  const held = new Set(counterparties.map(({ name }) => nameKey(name)));
  const request = {
    model,
    rate,
    valuationDate: asOf,
    creditSharpe,
    currency,
    currencies,
    trades: tradesOf(input, survey),
    setAside: true,
    counterparties: counterparties.map((party, position) => {
      const [credit, firm] = [fits.credit.get(party), fits.firm.get(party)];
      const at = `counterparties.${position}`;
      return {
        name: party.name,
        lossGivenDefault: 1 - assumedRecovery(party),
        intensity: credit && linked(`${at}.intensity`, credit, 'step-intensity'),
        pfeLimit: party.terms.pfeLimit,
        ...(firm &&
          model === 'structural' && {
            firm: {
              ...linked(`${at}.firm`, firm, 'firm'),
              correlation: linked(`${at}.firm.correlation`, firm, 'asset-correlation'),
            },
          }),
        ...(firm && model === 'hybrid' && { hybrid: linked(`${at}.hybrid`, firm, 'hybrid-counterparty') }),
      };
    }),
    underlyings: underlyings.map((underlying, position) => {
      const { name, prices, terms } = underlying;
      const fit = fits.volatility.get(underlying);
      const part = fit === fits.index ? 'index' : undefined;
      return {
        name,
        spot: prices && lastOf(prices).value,
        volatility: fit ? offerOf(fit, 'stepped-stock', 'forecast').volatility : terms.volatility,
        dividendYield: terms.dividendYield,
        currency: terms.currency,
        hybrid: fit && index && linked(`underlyings.${position}.hybrid`, fit, 'garch-stock', part),
      };
    }),
    correlations: correlationsOf(underlyings, input, asOf),
    ...(index && {
      market: linked('market', index, 'garch-market'),
      stepsPerYear: (index.result as { stepsPerYear: number }).stepsPerYear,
    }),
    collateral: input.collateral?.filter((row) => held.has(nameKey(row.counterparty))),
    own,
    exposure: true,
    sensitivities,
    stress,
    simulation: {
      ...input.simulation,
      dynamics: lack || input.simulation.dynamics === 'lognormal' ? 'lognormal' : 'garch',
    },
  };
  // Through JSON, as a saved run's input goes, which drops what is undefined.
  return {
    key: 'book',
    name: `Book on ${asOf}`,
    kind: book,
    input: JSON.parse(JSON.stringify(request)),
    links,
  };
}
