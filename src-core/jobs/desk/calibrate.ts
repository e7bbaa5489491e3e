/** The calibration of each name. One that fails leaves a gap in the survey, and stops nothing else. */
import { USUAL_RECOVERY } from '../../credit/recovery.ts';
import { Refusal } from '../../errors.ts';
import { dayNumber, fromDayNumber, type IsoDate } from '../../market/dates.ts';
import { fitBonds } from '../calibrate/fit-bonds/index.ts';
import { fitCds } from '../calibrate/fit-cds/index.ts';
import { fitCounterparty } from '../calibrate/fit-counterparty/index.ts';
import { fitGarch } from '../calibrate/fit-garch/index.ts';
import { fitProxy } from '../calibrate/fit-proxy/index.ts';
import { fitRatings } from '../calibrate/fit-ratings/index.ts';
import type { JobOutcome } from '../framework/job-kind.ts';
import type { Slot, Slots } from '../framework/slots.ts';
import { tenorOf } from './matching.ts';
import type { DeskInput } from './schema.ts';
import type { Recipe, DeskStep, StepOutcome } from './steps.ts';
import {
  lastOf,
  valued,
  type Counterparty,
  type SurveyedHistory,
  type Survey,
  type SurveyedUnderlying,
} from './survey.ts';

const RELIABLE_YEARS = 2.1;

export type Fit = Omit<JobOutcome, 'warnings'> & {
  key: string;
  kind: DeskStep['kind'];
  name: string;
  history?: SurveyedHistory;
};

export interface DeskFits {
  index?: Fit;
  volatility: Map<SurveyedUnderlying, Fit>;
  credit: Map<Counterparty, Fit>;
  firm: Map<Counterparty, Fit>;
}

export const assumedRecovery = ({ terms, quotes }: Counterparty) =>
  terms.recovery ?? (typeof quotes[0]?.recovery === 'number' ? quotes[0].recovery : USUAL_RECOVERY);

export function offerOf<Name extends Slot>({ kind, result, input }: Fit, slot: Name, part?: string) {
  const offer = kind
    .offers?.(result, input)
    .find((offered) => offered.slot === slot && offered.part === part);
  if (!offer) throw new Error(`${kind.kind} offers no ${slot}`);
  return offer.value as Slots[Name];
}

/** The window ends at the history's own last date, so that a series that has not moved needs no new fit. */
function windowOf(history: SurveyedHistory, { lookback }: Pick<DeskInput, 'lookback'>) {
  const { dataset, omit } = history;
  const to = lastOf(history).date;
  const from = fromDayNumber(dayNumber(to) - Math.round(365.25 * lookback));
  return { dataset, from, to, ...(omit.length > 0 && { omit }) };
}

/** Each stock is fitted on the dates that it shares with the index, so the index's own fit starts with them if it can. */
function indexWindow(index: SurveyedHistory, underlyings: SurveyedUnderlying[], input: DeskInput) {
  const stocks = underlyings.filter(({ prices }) => prices !== index);
  const [start = ''] = stocks.flatMap(({ prices }) => prices?.series.dates[0] ?? []).sort();
  const [whole, least] = [input.lookback, Math.min(input.lookback, RELIABLE_YEARS)].map((lookback) =>
    windowOf(index, { lookback }),
  );
  return { ...whole, from: [whole.from, start, least.from].sort()[1] };
}

/** What is quoted for a counterparty, apart from the day and the discount curve. */
export function creditJobOf(party: Counterparty, { peers, transitions }: DeskInput) {
  const { source, spreads, quotes, terms } = party;
  const { rating, sector, region } = terms;
  const recovery = assumedRecovery(party);
  const unnamed = quotes.map(({ name, date, recovery: own, ...quote }) => quote);
  switch (source) {
    case 'typed':
      return { kind: fitCds, input: { quotes: [{ tenor: '5Y', spread: terms.spread }], recovery } };
    case 'spreads': {
      const latest = spreads.map((history) => ({
        tenor: tenorOf(history.name),
        spread: lastOf(history).value,
      }));
      return { kind: fitCds, input: { quotes: latest, recovery } };
    }
    case 'quotes':
      return { kind: fitCds, input: { quotes: unnamed, recovery } };
    case 'bonds':
      return { kind: fitBonds, input: { bonds: unnamed, method: 'smooth', recovery } };
    case 'peers':
      return {
        kind: fitProxy,
        input: { peers, rating, ...(sector && { sector }), ...(region && { region }), recovery },
      };
    default:
      return { kind: fitRatings, input: { transitions, rating, recovery } };
  }
}

interface Task {
  step: Required<Pick<DeskStep, 'key' | 'name'>> & DeskStep;
  name: string;
  history?: SurveyedHistory;
  done(fit: Fit): void;
  failed(message: string): void;
}

function* perform(stage: string, upTo: number, tasks: Task[]): Recipe<void> {
  const outcomes: StepOutcome[] =
    tasks.length > 0 ? yield { stage, upTo, steps: tasks.map(({ step }) => step) } : [];
  outcomes.forEach((outcome, position) => {
    const { step, name, history, done, failed } = tasks[position];
    if ('error' in outcome) failed(outcome.error.message);
    else done({ ...outcome, key: step.key, kind: step.kind, name, history });
  });
}

export function* calibrate(input: DeskInput, survey: Survey, asOf: IsoDate): Recipe<DeskFits> {
  const fits: DeskFits = { volatility: new Map(), credit: new Map(), firm: new Map() };
  const { index } = survey;
  const { counterparties, underlyings } = valued(survey);
  const market = index && indexWindow(index, underlyings, input);
  const garch = (name: string, history: SurveyedHistory) => ({
    name,
    history,
    step: {
      key: `volatility of ${name}`,
      name: `${name}: volatility to ${lastOf(history).date}`,
      kind: fitGarch,
      input: {
        prices: history === index ? market : windowOf(history, input),
        ...(market && history !== index && { market }),
        peak: 'sound',
      },
    },
  });
  const task = <Holding extends Counterparty | SurveyedUnderlying>(
    holding: Holding,
    into: Map<Holding, Fit>,
    what: string,
  ) => ({
    name: holding.name,
    done: (fit: Fit) => into.set(holding, fit),
    failed: (message: string) => (holding.gap = `Its ${what} could not be fitted. ${message}`),
  });

  const first: Task[] = underlyings.flatMap((underlying) => {
    const { name, prices, terms } = underlying;
    if (!prices || prices === index || terms.volatility !== undefined) return [];
    return { ...garch(name, prices), ...task(underlying, fits.volatility, 'volatility') };
  });
  if (index) {
    const { step, ...about } = garch(index.name, index);
    first.unshift({
      ...about,
      step: { ...step, key: 'index' },
      done: (fit) => (fits.index = fit),
      failed: (message) => {
        throw new Refusal(`The market index, ${index.name}, could not be fitted. ${message}`, 'index');
      },
    });
  }
  for (const party of counterparties) {
    const { kind, input: quoted } = creditJobOf(party, input);
    const step = {
      key: `credit of ${party.name}`,
      name: `${party.name}: credit curve on ${asOf}`,
      kind,
      input: kind === fitRatings ? quoted : { ...quoted, valuationDate: asOf, rate: input.rate },
    };
    first.push({ step, ...task(party, fits.credit, 'credit curve') });
  }
  yield* perform('Calibrating', 0.3, first);
  for (const underlying of underlyings)
    if (fits.index && underlying.prices === index && underlying.terms.volatility === undefined)
      fits.volatility.set(underlying, fits.index);
  if (input.model === 'intensity') return fits;

  const firms = valued(survey).counterparties.flatMap((party): Task[] => {
    const { name, prices, terms } = party;
    const curve = fits.credit.get(party);
    if (!curve || !prices) return [];
    const step = {
      key: `firm of ${name}`,
      name: `${name}: counterparty on ${asOf}`,
      kind: fitCounterparty,
      input: {
        name,
        prices: windowOf(prices, input),
        shares: terms.shares,
        debt: terms.debt,
        market,
        stock: market,
        defaultRates: offerOf(curve, 'default-rates'),
        measure: offerOf(curve, 'step-intensity').measure,
        recovery: assumedRecovery(party),
        rate: input.rate,
        lookback: input.lookback,
      },
      links: [{ field: 'defaultRates', step: curve.key }],
    };
    return [{ step, history: prices, ...task(party, fits.firm, `${input.model} model`) }];
  });
  yield* perform('Fitting counterparties', 0.5, firms);
  return fits;
}
