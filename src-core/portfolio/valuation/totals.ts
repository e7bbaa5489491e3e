/** Puts the closed forms and the simulation together, for each trade, netting set and counterparty, and for the book. */
import { marketPrice, type MarketCredit } from '../../credit/standard-cva.ts';
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import { clamp } from '../../numerics/grids.ts';
import { longest } from '../book.ts';
import { sum, type Estimate } from '../../numerics/statistics.ts';
import { limitUse, exposureMeasures, profileOf } from '../exposure/measures.ts';
import { hedgeOf, spread01 } from '../exposure/spread-risk.ts';
import type { BookSums, PathMeasure } from '../exposure/sums.ts';
import { valueParties, type PartyValuation } from './closed-forms.ts';
import type { CounterpartyResult, NextTrade, SetResult, Totals, TradeResult, Values } from './figures.ts';
import {
  bandBookOf,
  defaultsOnPaths,
  largestSet,
  type BookSet,
  type NettedBook,
  type Party,
} from './netted-book.ts';
import { Simulated, sumsOf, type Level } from './simulation.ts';

const plus = (total: number | null, more: number | null) =>
  total === null || more === null ? null : total + more;

export function addValues(items: Values[]): Values {
  const total: Values = { defaultFree: 0, adjustment: 0, lower: 0, upper: 0, error: 0 };
  for (const item of items) {
    total.defaultFree += item.defaultFree;
    total.adjustment += item.adjustment;
    total.lower = plus(total.lower, item.lower);
    total.upper = plus(total.upper, item.upper);
    total.error += item.error;
  }
  return total;
}

function placeOf(credit: MarketCredit, totals: Totals): CounterpartyResult['marketPrice'] {
  const { price, position, spread } = marketPrice(credit, [], {
    ...totals,
    defaultFree: totals.defaultFree - (totals.standardCva ?? 0),
  });
  return { price, position, spread };
}

function lossUntil({ recovery, intensity }: MarketCredit, maturities: number[], values: Values[]): number {
  const curve = new SurvivalCurve(intensity);
  let total = 0;
  for (let at = 0; at < values.length; at++)
    total += values[at].defaultFree * curve.defaultProbability(maturities[at]);
  return (1 - recovery) * total;
}

type Summed = Values & Pick<Totals, 'currentExposure' | 'standardCva'>;

/** A simulated CVA whose standard error is above this share of it rests on a handful of paths. */
const RARE = 0.2;

export class Assembly {
  readonly trades: TradeResult[];
  readonly nettingSets: SetResult[] = [];
  readonly counterparties: CounterpartyResult[];
  readonly totals: Totals;
  /** The counterparties whose own default was hardly ever simulated. */
  readonly rarelyDefaulted = new Set<string>();
  private readonly book: NettedBook;
  private readonly inFull: boolean;
  private readonly paths: Simulated | null;
  /** Those of `bandBookOf`. */
  private readonly bandPaths: Simulated | null;
  private readonly hasProfiles: boolean;

  /** `inFull` is as it was for the valuations and the plan. */
  constructor(
    book: NettedBook,
    valuations: PartyValuation[],
    { sums, bands }: Record<'sums' | 'bands', BookSums | null>,
    inFull: boolean,
  ) {
    const bandBook = bands && bandBookOf(book);
    // At its full length, since an array that is filled out of order turns into a slow dictionary.
    this.trades = new Array<TradeResult>(book.trades.length);
    this.book = book;
    this.inFull = inFull;
    this.paths = sums && new Simulated(book, sums, inFull);
    this.bandPaths = bands && bandBook && new Simulated(bandBook, bands, false);
    this.hasProfiles = inFull && book.hasExposure;
    this.counterparties = valuations.map((valuation) =>
      this.counterparty(book.parties[valuation.index], valuation),
    );
    const isCovered = this.nettingSets.every((set) => set.cva);
    this.totals = this.totalsOf(this.added(this.counterparties), null, isCovered, longest(book.trades));
  }

  private measure(level: Level, measure: PathMeasure): Estimate | null {
    return this.paths?.measure(level, measure) ?? null;
  }

  private added(items: Summed[]): Summed {
    const standard = items.map((item) => item.standardCva).reduce(plus, 0);
    const band = this.book.hasBand ? {} : { lower: null, upper: null };
    return {
      ...addValues(items),
      ...band,
      currentExposure: sum(items.map((item) => item.currentExposure)),
      standardCva: standard,
    };
  }

  /** `isCovered` says whether every set was simulated. */
  private totalsOf(values: Summed, level: Level, isCovered: boolean, life: number): Totals {
    const { book, paths, bandPaths } = this;
    const { periods } = book.schedule;
    // The two simulations share random numbers, so their errors are added as if they moved together.
    const errorOf = (measure: PathMeasure) =>
      sum([paths, bandPaths].map((own) => own?.measure(level, measure)?.standardError ?? 0));
    const sums = this.hasProfiles && paths?.at(level);
    const profile = sums && paths ? profileOf(sums, periods, book.market.curve, paths.sampling) : null;
    const [cva, dva] = [this.measure(level, 'firstCva'), this.measure(level, 'dva')];
    return {
      ...values,
      adjusted: values.defaultFree - values.adjustment,
      standardError: errorOf('adjustment'),
      bandError: { lower: errorOf('largest'), upper: errorOf('smallest') },
      cva: isCovered ? this.measure(level, 'cva') : null,
      profile,
      ...(profile
        ? exposureMeasures(profile, periods, values.currentExposure, life)
        : { epe: null, effectiveEpe: null, peakExposure: null }),
      bilateral: this.inFull && book.own && cva && dva ? { cva, dva } : null,
    };
  }

  private lifeOf(sets: BookSet[]): number {
    return longest(sets.flatMap((set) => set.trades.map((at) => this.book.trades[at])));
  }

  /** A simulated band. Where the series gives the adjustment, the simulation gives the bounds' ratios to it. */
  private band(party: Party, set: BookSet, { defaultFree, adjustment, error }: Values) {
    const isOwn = defaultsOnPaths(this.book) || !!this.bandPaths?.sets.has(set);
    if (set.basis === 'model' && !isOwn) return {};
    const paths = this.bandPaths?.sets.has(set) ? this.bandPaths : this.paths;
    const [cva, largest, smallest] = (['cva', 'largest', 'smallest'] as const).map((key) =>
      paths?.measure(set, key),
    );
    if (!cva || !largest || !smallest) return {};
    if (isOwn && (cva.standardError > RARE * cva.value || (cva.value === 0 && adjustment > error)))
      this.rarelyDefaulted.add(party.name);
    const scale = cva.value > 0 ? adjustment / cva.value : 1;
    // Spending none of the budget is always allowed.
    return {
      lower: defaultFree - Math.max(scale * largest.value, adjustment),
      upper: defaultFree - clamp(scale * smallest.value, 0, Math.max(adjustment, 0)),
    };
  }

  private set(party: Party, set: BookSet, values: Values[]): SetResult {
    const { book, paths } = this;
    const sums = paths?.sets.get(set);
    const { periods } = book.schedule;
    const [byModel, blocks] = [set.basis === 'model', paths?.sampling.blocks ?? 1];
    const trades = values.map((own, position): TradeResult => {
      const row = book.rows[set.trades[position]];
      const cva = sums ? sums.contributions[position] / blocks : null;
      const profile = sums?.parts.length
        ? periods.map(
            ({ time }, k) =>
              sums.parts[position * periods.length + k] / blocks / book.market.curve.discount(time),
          )
        : null;
      const adjustment = byModel ? own.adjustment : (cva ?? 0);
      return (this.trades[set.trades[position]] = {
        id: book.ids[set.trades[position]],
        row: row + 1,
        defaultFree: own.defaultFree,
        adjustment,
        lower: own.lower,
        upper: own.upper,
        error: own.error,
        cva,
        profile,
      });
    });
    const total = addValues(trades);
    if (book.hasBand) Object.assign(total, this.band(party, set, total));
    const owed = sum(
      trades.map(({ defaultFree }) => (book.simulation.netting ? defaultFree : Math.max(defaultFree, 0))),
    );
    const held = set.collateral ? set.collateral.openingBalance + set.collateral.independentAmount : 0;
    const { standard } = party;
    // A bought option's discounted expected exposure is its price, until it expires.
    const standardCva = !standard
      ? null
      : byModel || !sums
        ? lossUntil(
            standard,
            set.trades.map((at) => book.trades[at].maturity),
            values,
          )
        : marketPrice(
            standard,
            periods.map(({ end }, k) => ({ until: end, exposure: sums.exposure[2 * k] / blocks })),
            total,
          ).standardCva;
    const summed = {
      ...total,
      currentExposure: Math.max(owed - held, 0),
      standardCva,
    };
    return {
      counterparty: party.name,
      name: set.name,
      tradeCount: trades.length,
      basis: set.basis,
      trades: set.trades,
      ...this.totalsOf(summed, set, true, this.lifeOf([set])),
    };
  }

  private nextTrade(target: BookSet, { candidate }: PartyValuation): NextTrade {
    const cva = candidate && this.measure(target, 'added');
    const byModel = target.basis === 'model' && candidate?.byModel;
    return {
      adjustment: byModel ? candidate.adjustment : (cva?.value ?? null),
      lower: byModel ? candidate.lower : null,
      jointLower: null,
      cva,
      error: candidate?.error ?? 0,
    };
  }

  /** Under the hybrid model's own default, the added intensity is an independent one that loses 1 − recovery. */
  private spreadRisk({ name, credit, hybrid, sets }: Party) {
    const { book, paths } = this;
    const sums = paths?.accounts.get(name);
    if (!this.inFull || !book.volatilityUp || !sums || !paths) return { cvaSpread01: null, spreadRisk: null };
    const { periods } = book.schedule;
    const [losses, atRisk, survival] = [sums.losses, sums.atRisk, sums.survival].map((row) =>
      Array.from(row, (total) => total / paths.sampling.blocks),
    );
    const isOwn = defaultsOnPaths(book) && hybrid;
    const loss = isOwn ? 1 - hybrid.recovery : (credit?.lossGivenDefault ?? 0);
    const curve = isOwn
      ? SurvivalCurve.through(
          periods.map(({ time }, k) => ({ maturity: time, probability: 1 - survival[k] })),
        )
      : new SurvivalCurve(credit?.intensity ?? 0);
    const profile = { periods, losses, atRisk };
    return {
      cvaSpread01: spread01(profile, loss),
      spreadRisk: hedgeOf(profile, curve, loss, book.market.curve, this.lifeOf(sets)),
    };
  }

  private counterparty(party: Party, valuation: PartyValuation): CounterpartyResult {
    const sets = party.sets.map((set, at) => this.set(party, set, valuation.trades[at]));
    for (const set of sets) this.nettingSets.push(set);
    const totals = this.totalsOf(
      this.added(sets),
      party,
      sets.every((set) => set.cva),
      this.lifeOf(party.sets),
    );
    const { pfeLimit, quoted } = party;
    return {
      name: party.name,
      tradeCount: sum(sets.map((set) => set.tradeCount)),
      ...totals,
      spread: valuation.spread,
      marketPrice: quoted ? placeOf(quoted, totals) : null,
      limit:
        pfeLimit && totals.profile
          ? limitUse(pfeLimit, totals.profile, this.book.schedule.periods, totals.currentExposure)
          : null,
      ...this.spreadRisk(party),
      jointLower: null,
      nextTrade: this.nextTrade(largestSet(party), valuation),
    };
  }
}

/** A book's totals, and nothing else. */
export function totalsOf(book: NettedBook, progress: (fraction: number) => void): Totals {
  const sums = sumsOf(book, {}, (done) => progress(0.6 * done));
  const bands = sumsOf(bandBookOf(book), {}, (done) => progress(0.6 + 0.2 * done));
  const valuations = valueParties(book, [...book.parties.keys()], null, (done) => progress(0.8 + 0.2 * done));
  return new Assembly(book, valuations, { sums, bands }, false).totals;
}
