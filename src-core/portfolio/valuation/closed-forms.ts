/** The closed-form side of a book: each trade's default-free value and, where the model has a formula, what default leaves. */
import { Refusal } from '../../errors.ts';
import type { Price, Trade } from '../book.ts';
import { defaultFreePrices } from '../pricing/prices.ts';
import { hybridShares, intensityShares, structuralShares, type Shares } from '../pricing/values.ts';
import type { Values } from './figures.ts';
import { basisOf, type NettedBook, type Party } from './netted-book.ts';

type Progress = (fraction: number) => void;

export interface PartyValuation {
  /** Its position among the counterparties. */
  index: number;
  /** For each set, in the order of its trades. In a simulated set they have no adjustment yet. */
  trades: Values[][];
  /** The what-if trade, as if it were alone. `byModel` says whether the formula covers it. */
  candidate: (Values & { byModel: boolean }) | null;
  spread: number | null;
}

function modelShares(
  { market, prices, model, parties, hasBand }: NettedBook,
  party: Party,
  trades: Trade[],
  progress: Progress,
): Shares[] {
  const { credit, firm, hybrid } = party;
  if (trades.length === 0) return [];
  if (model === 'intensity' && credit) return intensityShares(hasBand ? prices : null, credit, trades);
  if (model === 'structural' && firm)
    return structuralShares(market, prices, firm, trades).map((shares) =>
      hasBand ? shares : { ...shares, lower: null, upper: null },
    );
  if (!hybrid) throw new Error(`${party.name} has no parameters for the ${model} model`);
  try {
    return hybridShares(market, hybrid, trades, progress);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const field = `counterparties.${parties.indexOf(party)}.hybrid`;
    throw new Refusal(
      `The hybrid model cannot price the trades with ${party.name} (${field}): the tails of its variance processes, or ` +
        'of an underlying’s, are too heavy at these maturities. Use calmer parameters or another model.',
      field,
    );
  }
}

function valuesOf({ value, error }: Price, shares: Shares | undefined): Values {
  const { adjusted = 1, lower = null, upper = null } = shares ?? {};
  return {
    defaultFree: value,
    adjustment: value - value * adjusted,
    lower: lower && value * lower,
    upper: upper && value * upper,
    error: error + Math.abs(value) * (shares?.error ?? 0),
  };
}

/** For a figure that stands beside the book's: a refusal costs only that figure. */
function unlessRefused<Value>(work: () => Value): Value | null {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}

/** Given a reader of the counterparties' spreads, it adds those and the what-if trade. */
export function valueParties(
  book: NettedBook,
  indices: number[],
  spreadOf: ((index: number) => number | null) | null = null,
  progress: Progress = () => {},
): PartyValuation[] {
  const { market, model } = book;
  const candidate = spreadOf && book.candidate;
  const positions = indices.flatMap((index) => book.parties[index].sets.flatMap((set) => set.trades));
  const prices = defaultFreePrices(
    market,
    positions.map((at) => book.trades[at]),
    (done) => progress(done / 2),
  );
  const [candidatePrice] = candidate ? defaultFreePrices(market, [candidate]) : [];
  const tried = candidate && basisOf(model, market, candidate) === 'model' ? [candidate] : [];
  let priced = 0;
  return indices.map((index, done) => {
    const party = book.parties[index];
    const report = (fraction: number) => progress(0.5 + (done + fraction) / indices.length / 2);
    report(0);
    const held = party.sets.flatMap((set) =>
      set.basis === 'model' ? set.trades.map((at) => book.trades[at]) : [],
    );
    const shares =
      unlessRefused(() => modelShares(book, party, [...held, ...tried], report)) ??
      modelShares(book, party, held, report);
    let valued = 0;
    const ofCandidate = shares[held.length];
    return {
      index,
      trades: party.sets.map((set) =>
        set.trades.map(() =>
          valuesOf(prices[priced++], set.basis === 'model' ? shares[valued++] : undefined),
        ),
      ),
      candidate: candidate && {
        ...valuesOf(candidatePrice, ofCandidate),
        byModel: ofCandidate !== undefined,
      },
      spread: spreadOf && unlessRefused(() => spreadOf(index)),
    };
  });
}
