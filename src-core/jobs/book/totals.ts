/** Puts the closed forms and the simulation together, for each trade, netting set and counterparty, and for the book. */
import { marketPrice, type MarketCredit } from '../../credit/standard-cva.ts';
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import { sum } from '../../numerics/statistics.ts';
import { longest, type Estimate } from '../../portfolio/book.ts';
import { limitUse, measuresOf, profileOf } from '../../portfolio/exposure/measures.ts';
import { hedgeOf, spread01 } from '../../portfolio/exposure/spread-risk.ts';
import {
  measureOf,
  type AccountSums,
  type BookSums,
  type PathMeasure,
  type Sampling,
  type SetSums,
  type Sums,
} from '../../portfolio/exposure/sums.ts';
import type { Book, BookSet, Party } from './book.ts';
import type { CounterpartyResult, NextTrade, SetResult, Totals, TradeResult, Values } from './result.ts';
import { hasOwnDefault, wantsExposure } from './schema.ts';
import { largestSet, samplingOf, simulatedSets } from './simulation.ts';
import type { PartyValuation } from './valuation.ts';

const sumOrNull = (values: (number | null)[]) =>
  values.every((value) => value !== null) ? sum(values) : null;

export function addValues(items: Values[]): Values {
  const total = (key: 'defaultFree' | 'adjustment' | 'error') => sum(items.map((item) => item[key]));
  const [lower, upper] = (['lower', 'upper'] as const).map((key) =>
    sumOrNull(items.map((item) => item[key])),
  );
  return {
    defaultFree: total('defaultFree'),
    adjustment: total('adjustment'),
    lower,
    upper,
    error: total('error'),
  };
}

function placeOf(credit: MarketCredit, totals: Totals): CounterpartyResult['marketPrice'] {
  const { price, position, spread } = marketPrice(credit, [], {
    ...totals,
    defaultFree: totals.defaultFree - (totals.standardCva ?? 0),
  });
  return { price, position, spread };
}

type Summed = Values & Pick<Totals, 'currentExposure' | 'standardCva'>;

export class Assembly {
  readonly trades: TradeResult[] = [];
  readonly nettingSets: SetResult[] = [];
  readonly counterparties: CounterpartyResult[];
  readonly totals: Totals;
  private readonly book: Book;
  private readonly inFull: boolean;
  private readonly sampling: Sampling | null;
  private readonly hasProfiles: boolean;

  /** `inFull` is as it was for the valuations and the plan. */
  constructor(book: Book, valuations: PartyValuation[], sums: BookSums | undefined, inFull: boolean) {
    this.book = book;
    this.inFull = inFull;
    this.sampling = sums ? samplingOf(book) : null;
    this.hasProfiles = inFull && wantsExposure(book.input);
    const simulated = new Map(
      simulatedSets(book, inFull).map(({ party, sets }, at) => [
        party,
        { sets, account: sums?.accounts[at] },
      ]),
    );
    this.counterparties = valuations.map((valuation) => {
      const party = book.parties[valuation.index];
      const { sets = [], account } = simulated.get(party) ?? {};
      return this.counterparty(
        party,
        valuation,
        account,
        new Map(sets.map((set, at) => [set, account?.sets[at]])),
      );
    });
    const isCovered = this.nettingSets.every((set) => set.cva);
    this.totals = this.totalsOf(this.added(this.counterparties), sums, isCovered, longest(book.trades));
  }

  private measure(sums: Sums | undefined, measure: PathMeasure): Estimate | null {
    return sums && this.sampling ? measureOf(sums, measure, this.sampling) : null;
  }

  private added(items: Summed[]): Summed {
    const standard = sumOrNull(items.map((item) => item.standardCva));
    const band = this.book.hasBand ? {} : { lower: null, upper: null };
    return {
      ...addValues(items),
      ...band,
      currentExposure: sum(items.map((item) => item.currentExposure)),
      standardCva: standard,
    };
  }

  /** `isCovered` says whether every set was simulated. */
  private totalsOf(values: Summed, sums: Sums | undefined, isCovered: boolean, life: number): Totals {
    const { book, sampling } = this;
    const { periods } = book.schedule;
    const errorOf = (measure: PathMeasure) => this.measure(sums, measure)?.standardError ?? 0;
    const profile =
      sums && sampling && this.hasProfiles ? profileOf(sums, periods, book.market.curve, sampling) : null;
    const [cva, dva] = [this.measure(sums, 'firstCva'), this.measure(sums, 'dva')];
    return {
      ...values,
      adjusted: values.defaultFree - values.adjustment,
      standardError: errorOf('adjustment'),
      bandError: { lower: errorOf('largest'), upper: errorOf('smallest') },
      cva: isCovered ? this.measure(sums, 'cva') : null,
      profile,
      ...(profile
        ? measuresOf(profile, periods, values.currentExposure, life)
        : { epe: null, effectiveEpe: null, peakExposure: null }),
      bilateral: this.inFull && book.input.own && cva && dva ? { cva, dva } : null,
    };
  }

  private lifeOf(sets: BookSet[]): number {
    return longest(sets.flatMap((set) => set.trades.map((at) => this.book.trades[at])));
  }

  private set(party: Party, set: BookSet, values: Values[], sums: SetSums | undefined): SetResult {
    const { book, sampling } = this;
    const { periods } = book.schedule;
    const [byModel, blocks] = [set.basis === 'model', sampling?.blocks ?? 1];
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
        id: book.input.trades[row].id ?? null,
        row: row + 1,
        ...own,
        adjustment,
        cva,
        profile,
      });
    });
    const total = addValues(trades);
    const [largest, smallest] = [this.measure(sums, 'largest'), this.measure(sums, 'smallest')];
    if (!byModel && book.hasBand && largest && smallest) {
      // Spending none of the budget is always allowed.
      total.lower = total.defaultFree - Math.max(largest.value, total.adjustment);
      total.upper = total.defaultFree - Math.max(Math.min(smallest.value, total.adjustment), 0);
    }
    const owed = sum(
      trades.map(({ defaultFree }) =>
        book.input.simulation.netting ? defaultFree : Math.max(defaultFree, 0),
      ),
    );
    const held = set.collateral ? set.collateral.openingBalance + set.collateral.independentAmount : 0;
    const stretches =
      byModel || !sums
        ? set.trades.map((at, position) => [
            { until: book.trades[at].maturity, exposure: values[position].defaultFree },
          ])
        : [periods.map(({ end }, k) => ({ until: end, exposure: sums.exposure[2 * k] / blocks }))];
    const { standard } = party;
    const standardCva =
      standard && sum(stretches.map((own) => marketPrice(standard, own, total).standardCva));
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
      ...this.totalsOf(summed, sums, true, this.lifeOf([set])),
    };
  }

  private nextTrade(target: BookSet, { candidate }: PartyValuation, sums: SetSums | undefined): NextTrade {
    const cva = candidate && this.measure(sums, 'added');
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
  private spreadRisk({ credit, hybrid, sets }: Party, sums: AccountSums | undefined) {
    const { book, sampling } = this;
    if (!this.inFull || !book.input.sensitivities || !sums || !sampling)
      return { cvaSpread01: null, spreadRisk: null };
    const { periods } = book.schedule;
    const [losses, atRisk, survival] = [sums.losses, sums.atRisk, sums.survival].map((row) =>
      Array.from(row, (total) => total / sampling.blocks),
    );
    const isOwn = hasOwnDefault(book.input) && hybrid;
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

  private counterparty(
    party: Party,
    valuation: PartyValuation,
    sums: AccountSums | undefined,
    bySet: Map<BookSet, SetSums | undefined>,
  ): CounterpartyResult {
    const sets = party.sets.map((set, at) => this.set(party, set, valuation.trades[at], bySet.get(set)));
    for (const set of sets) this.nettingSets.push(set);
    const totals = this.totalsOf(
      this.added(sets),
      sums,
      sets.every((set) => set.cva),
      this.lifeOf(party.sets),
    );
    const [target, { pfeLimit, marketCredit }] = [
      largestSet(party),
      this.book.input.counterparties[valuation.index],
    ];
    return {
      name: party.name,
      tradeCount: sum(sets.map((set) => set.tradeCount)),
      ...totals,
      spread: valuation.spread,
      marketPrice: marketCredit ? placeOf(marketCredit, totals) : null,
      limit:
        pfeLimit && totals.profile
          ? limitUse(pfeLimit, totals.profile, this.book.schedule.periods, totals.currentExposure)
          : null,
      ...this.spreadRisk(party, sums),
      jointLower: null,
      nextTrade: this.nextTrade(target, valuation, bySet.get(target)),
    };
  }
}
