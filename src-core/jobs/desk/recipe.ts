import { Refusal } from '../../errors.ts';
import { digest } from '../../report/digest.ts';
import type { BookResult } from '../book/result.ts';
import type { BookInput } from '../book/schema.ts';
import type { FitGarchResult as GarchResult } from '../calibrate/fit-garch/result.ts';
import { bookStep, refuseIfNothingToValue } from './book-step.ts';
import { calibrate, creditJobOf, type Fit } from './calibrate.ts';
import { explainChange } from './causes.ts';
import { bookCaveats, changeCaveats, dataCaveats, fitCaveats } from './checks.ts';
import { expiredIn, expiryCaveats } from './expiry.ts';
import type { DeskResult, DeskFit } from './result.ts';
import type { DeskInput } from './schema.ts';
import type { DeskContext, Recipe } from './steps.ts';
import {
  lastOf,
  nameRows,
  stoppedRows,
  surveyOf,
  valued,
  type SurveyedHistory,
  type Survey,
} from './survey.ts';

function summaryOf(fit: Fit): DeskFit {
  const result = fit.result as GarchResult;
  const { currentVolatility, longRunVolatility } = result.total ?? result;
  const { persistence, marketBeta = null, logLikelihood, observations } = result;
  return {
    currentVolatility,
    longRunVolatility,
    persistence,
    marketBeta,
    logLikelihood: logLikelihood / observations,
  };
}

function dateOf({ asOf }: Survey, { dates = {} }: DeskInput): string {
  if (asOf === null) throw new Refusal('As of (asOf) is required when no history gives a date.', 'asOf');
  const later = Object.entries(dates).find(([, date]) => date > asOf);
  if (!later) return asOf;
  throw new Refusal(
    `The data of ${later[0]} is that of ${later[1]}, which is after the desk’s date, ${asOf}.`,
    later[0],
  );
}

/** Calibrates every name, values the book and, given the run before, says why it moved. */
export function* recipe(input: DeskInput, context: DeskContext, before?: DeskResult): Recipe<DeskResult> {
  const survey = surveyOf(input, context);
  refuseIfNothingToValue(survey);
  const asOf = dateOf(survey, input);
  const fits = yield* calibrate(input, survey, asOf);
  const step = bookStep(input, survey, fits, asOf, context);
  const [outcome] = yield { stage: 'Valuing the book', upTo: before ? 0.7 : 1, steps: [step] };
  if ('error' in outcome) throw Refusal.of(outcome.error);

  const book = outcome.result as BookResult;
  const { counterparties, underlyings } = valued(survey);
  const names = nameRows(survey);
  const result: DeskResult = {
    asOf,
    ...book,
    counterparties: counterparties.map((party, position) => {
      const { value, date } = names[survey.counterparties.indexOf(party)];
      const { source, quotes } = party;
      const quote = source === 'quotes' ? quotes.find(({ tenor }) => tenor === '5Y')?.spread : undefined;
      const own = book.counterparties[position];
      return {
        ...own,
        spread: value ?? (typeof quote === 'number' ? quote : Number(own.spread)),
        date:
          source === 'quotes' || source === 'bonds' || source === 'peers'
            ? (input.dates?.[source] ?? null)
            : date,
        source: source ?? 'typed',
        quoted: digest(creditJobOf(party, input).input),
      };
    }),
    underlyings: underlyings.map((underlying, position) => {
      const { date } = lastOf(underlying.prices as SurveyedHistory);
      const fit = fits.volatility.get(underlying);
      return { ...book.underlyings[position], date, fit: fit ? summaryOf(fit) : null };
    }),
    names,
    change: null,
    book: outcome.input as BookInput,
  };
  const ofBook = bookCaveats(outcome.caveats);
  const breaches = ofBook.filter(({ code }) => code === 'limit-breached');
  const others = ofBook.filter((caveat) => !breaches.includes(caveat));
  // Trades that have expired, or that only their names' gaps stop, have caveats of their own.
  const told = new Set([...stoppedRows(survey), ...expiredIn(result).map(({ row }) => row - 1)]);
  const caveats = [
    ...breaches,
    ...dataCaveats(input, survey, asOf),
    ...(before ? changeCaveats(before, result, input) : []),
    ...fitCaveats(input, fits),
    ...others.filter(({ code }) => code !== 'trades-set-aside' || book.setAside.length > told.size),
    ...expiryCaveats(result),
  ];
  for (const caveat of caveats) context.warn(caveat);
  return before ? { ...result, change: yield* explainChange(before, result) } : result;
}
