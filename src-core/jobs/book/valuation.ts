/** Values some of a book's counterparties. It is the unit of work that the pool shares out. */
import { Refusal } from '../../errors.ts';
import type { Trade } from '../../portfolio/book.ts';
import { simulateExposure, type AccountOutcome, type SetOutcome } from '../../portfolio/exposure.ts';
import type { NettingSet } from '../../portfolio/netting-set.ts';
import { hybridValues, intensityValues, structuralValues, type TradeValue } from '../../portfolio/values.ts';
import { estimate, sumByPath } from '../../portfolio/vectors.ts';
import type { Book, BookSet, Party } from './book.ts';
import type { CounterpartyResult, NextTrade, SetResult, Totals, TradeResult, Values } from './result.ts';

type Progress = (fraction: number) => void;

export interface PartyValuation {
  /** Its position among the counterparties. */
  index: number;
  result: CounterpartyResult;
  sets: SetResult[];
  /** For each set, in the order of its rows. */
  trades: TradeResult[][];
  candidateValue: number;
}

/** Sums over netting sets on each path. Null where no set was simulated. */
export interface ByPath {
  cva: Float64Array | null;
  /** Of the sets whose adjustment is their CVA. */
  adjustment: Float64Array | null;
}

export interface Valuation {
  parties: PartyValuation[];
  byPath: ByPath;
  /** At each date, on each path. Empty unless profiles were asked for. */
  exposures: Float64Array[];
}

/** Where one more trade goes with a counterparty that has none yet. */
const NEW_SET: BookSet = { name: '', rows: [], collateral: null, basis: 'model' };

const largestSet = ({ sets }: Party) =>
  sets.reduce((largest, set) => (set.rows.length > largest.rows.length ? set : largest), NEW_SET);

export function addValues(items: Values[]): Values {
  const total: Values = { defaultFree: 0, adjustment: 0, lower: 0, upper: 0, error: 0 };
  for (const { defaultFree, adjustment, lower, upper, error } of items) {
    total.defaultFree += defaultFree;
    total.adjustment += adjustment;
    total.error += error;
    total.lower = total.lower === null || lower === null ? null : total.lower + lower;
    total.upper = total.upper === null || upper === null ? null : total.upper + upper;
  }
  return total;
}

export function addByPath(items: ByPath[]): ByPath {
  const total = (key: keyof ByPath) => {
    const rows = items.flatMap((item) => (item[key] ? [item[key]] : []));
    return rows.length > 0 ? sumByPath(rows, rows[0].length) : null;
  };
  return { cva: total('cva'), adjustment: total('adjustment') };
}

/** `isSimulated` says whether the paths cover all the items. */
export function totalsOf(items: Values[], byPath: ByPath, isSimulated: boolean) {
  const values = addValues(items);
  return {
    ...values,
    adjusted: values.defaultFree - values.adjustment,
    standardError: byPath.adjustment ? estimate(byPath.adjustment).standardError : 0,
    cva: isSimulated && byPath.cva ? estimate(byPath.cva) : null,
  } satisfies Partial<Totals>;
}

function modelValues(book: Book, party: Party, trades: Trade[], progress: Progress): TradeValue[] {
  const { market, prices, garch, input } = book;
  const { credit, firm, hybrid: counterparty } = party;
  if (input.model === 'intensity' && credit) return intensityValues(market, prices, credit, trades);
  if (input.model === 'structural' && firm) return structuralValues(market, prices, firm, trades);
  if (!garch || !counterparty)
    throw new Error(`${party.name} has no parameters for the ${input.model} model`);
  const shared = {
    market: garch.market,
    counterparty,
    curve: market.curve,
    stepsPerYear: input.stepsPerYear,
  };
  const models = market.underlyings.map(({ spot, dividendYield }, index) => ({
    ...shared,
    stock: { ...garch.stocks[index], spot, dividendYield },
  }));
  try {
    return hybridValues((underlying) => models[underlying], trades, progress);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const field = `counterparties.${book.parties.indexOf(party)}.hybrid`;
    throw new Refusal(
      `The hybrid model cannot price the trades with ${party.name} (${field}): the tails of its variance processes, or ` +
        'of an underlying’s, are too heavy at these maturities. Use calmer parameters or another model.',
      field,
    );
  }
}

function setValuation(book: Book, party: Party, set: BookSet, values: TradeValue[], outcome?: SetOutcome) {
  const byModel = set.basis === 'model';
  const trades = values.map(({ defaultFree, adjusted, lower, upper, error }, position): TradeResult => {
    const cva = outcome ? outcome.contributions[position] : null;
    if (byModel) return { defaultFree, adjustment: defaultFree - adjusted, lower, upper, error, cva };
    return {
      defaultFree,
      adjustment: cva ?? 0,
      lower: null,
      upper: null,
      error: book.garch ? error : 0,
      cva,
    };
  });
  const cva = outcome?.cvaByPath ?? null;
  const byPath = { cva, adjustment: byModel ? null : cva };
  const owed = trades.reduce(
    (total, { defaultFree }) => total + (book.settings.netting ? defaultFree : Math.max(defaultFree, 0)),
    0,
  );
  const result: SetResult = {
    counterparty: party.name,
    name: set.name,
    tradeCount: trades.length,
    basis: set.basis,
    ...totalsOf(trades, byPath, true),
    currentExposure: Math.max(owed - (set.collateral?.openingBalance ?? 0), 0),
    profile: book.input.exposure && outcome ? outcome.profile : null,
  };
  return { result, trades, byPath };
}

function nextTradeOf(book: Book, target: BookSet, value: TradeValue, outcome?: SetOutcome): NextTrade {
  const cva = outcome?.added ?? null;
  const byModel = target.basis === 'model' && book.candidate.quantity >= 0;
  return {
    adjustment: byModel ? value.defaultFree - value.adjusted : (cva?.value ?? null),
    lower: byModel ? value.lower : null,
    jointLower: null,
    cva,
    error: value.error,
  };
}

/** The sets of a counterparty that are to be simulated. A short candidate needs its set among them. */
function simulatedSets({ input, candidate }: Book, party: Party, withCandidate: boolean): BookSet[] {
  const target = largestSet(party);
  const sets = withCandidate && target === NEW_SET ? [NEW_SET] : party.sets;
  const isHedged = (set: BookSet) => withCandidate && set === target && candidate.quantity < 0;
  return party.credit ? sets.filter((set) => input.exposure || set.basis !== 'model' || isHedged(set)) : [];
}

function simulate(book: Book, parties: Party[], withCandidate: boolean, progress: Progress) {
  const jobs = parties.flatMap((party) => {
    const sets = simulatedSets(book, party, withCandidate);
    return party.credit && sets.length > 0 ? [{ party, credit: party.credit, sets }] : [];
  });
  const outcomes = {
    sets: new Map<Party, Map<BookSet, SetOutcome>>(),
    accounts: new Map<Party, AccountOutcome>(),
  };
  if (jobs.length === 0) return { ...outcomes, exposures: [] };
  const accounts = jobs.map(({ party, credit, sets }) => {
    const target = withCandidate ? largestSet(party) : null;
    const nettingSet = (set: BookSet): NettingSet => ({
      trades: set.rows.map((row) => book.trades[row]),
      collateral: set.collateral,
      candidate: set === target ? book.candidate : undefined,
    });
    return { credit, sets: sets.map(nettingSet) };
  });
  const simulated = simulateExposure(book.market, accounts, book.settings, progress);
  jobs.forEach(({ party, sets }, index) => {
    const account = simulated.accounts[index];
    outcomes.accounts.set(party, account);
    outcomes.sets.set(party, new Map(sets.map((set, position) => [set, account.sets[position]])));
  });
  return { ...outcomes, exposures: book.input.exposure ? simulated.exposures : [] };
}

/** `withCandidate` also simulates one more trade with each counterparty. */
export function valueParties(
  book: Book,
  indices: number[],
  withCandidate: boolean,
  progress: Progress,
): Valuation {
  const parties = indices.map((index) => book.parties[index]);
  const isSimulated = parties.some((party) => simulatedSets(book, party, withCandidate).length > 0);
  // The share of the time that goes to simulating.
  const first = !isSimulated ? 0 : book.garch ? 0.1 : 0.9;
  const simulated = simulate(book, parties, withCandidate, (done) => progress(first * done));
  const byPaths: ByPath[] = [];

  const valuations = parties.map((party, position): PartyValuation => {
    const report = (done: number) => progress(first + ((1 - first) * (position + done)) / parties.length);
    report(0);
    const held = party.sets.flatMap((set) => set.rows.map((row) => book.trades[row]));
    const values = modelValues(book, party, [...held, book.candidate], report);
    const outcomes = simulated.sets.get(party);
    let start = 0;
    const sets = party.sets.map((set) =>
      setValuation(book, party, set, values.slice(start, (start += set.rows.length)), outcomes?.get(set)),
    );
    const results = sets.map((set) => set.result);
    const byPath = addByPath(sets.map((set) => set.byPath));
    byPaths.push(byPath);
    const target = largestSet(party);
    return {
      index: indices[position],
      sets: results,
      trades: sets.map((set) => set.trades),
      candidateValue: values[held.length].defaultFree,
      result: {
        name: party.name,
        tradeCount: held.length,
        ...totalsOf(
          results,
          byPath,
          results.every((set) => set.cva),
        ),
        currentExposure: results.reduce((total, set) => total + set.currentExposure, 0),
        profile: book.input.exposure ? (simulated.accounts.get(party)?.profile ?? null) : null,
        jointLower: null,
        nextTrade: nextTradeOf(book, target, values[held.length], outcomes?.get(target)),
      },
    };
  });
  return { parties: valuations, byPath: addByPath(byPaths), exposures: simulated.exposures };
}
