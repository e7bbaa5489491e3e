/** Whether a chain's premiums are in the units of its strikes, judged by put-call parity and intrinsic value. */
import { blackPrice, intrinsicValue } from '../../contracts/black.ts';
import { OPTION_TYPES, signOf, type OptionType } from '../../contracts/contract.ts';
import { findRoot } from '../../numerics/roots.ts';
import { median, quantileOf } from '../../numerics/statistics.ts';
import { isTwoSided, mid, pairsOf } from './parity.ts';
import type { Expiry } from './smiles.ts';

export type PremiumUnit = 'underlying' | 'percent' | 'hundredths' | 'strikeHundredths' | 'contract';

/** Where the multiplier lies that turns premiums into the units of the strikes. */
interface Span {
  low: number;
  high: number;
}

export type Scale =
  | { verdict: 'sound' }
  | { verdict: 'mended'; unit: PremiumUnit; multiplier: number }
  | { verdict: 'unknown'; multiplier: number };

const CONTRACT_SIZES = [5, 10, 20, 25, 50, 75, 200, 250, 500, 1000];
/** With no known unit to explain it, a multiplier this near 1 is put down to stale quotes or an unusual rate. */
const TOLERATED = 1.3;
/** A span wider than this cannot tell one contract size from the next. */
const SHARP = 1.25;
/** How far skew can carry the level of premiums from what their decay in the strike implies under Black's formula. */
const SKEW_ALLOWANCE = 5;
const NEAREST = 9;

/** Call less put falls by one discount factor for each unit of strike. */
function byParity({ strikes, years }: Expiry, rate: number | null): Span | null {
  const pairs = pairsOf(strikes).slice(0, NEAREST);
  const slopes = pairs.flatMap((a, i) =>
    pairs.slice(0, i).map((b) => (a.gap - b.gap) / (b.strike - a.strike)),
  );
  const slope = median(slopes);
  if (pairs.length < 3 || !(slope > 0)) return null;
  const noise = 0.01 + (2 * median(slopes.map((one) => Math.abs(one - slope)))) / slope;
  // Early exercise takes the discount towards 1, whatever the rate.
  const [least, most] = rate === null ? [-0.02, 0.15] : [Math.min(rate, 0) - 0.02, rate + 0.02];
  return { low: Math.exp(-most * years - noise) / slope, high: Math.exp(-least * years + noise) / slope };
}

/** With calls or puts alone: no premium is below intrinsic value, or changes by more than its strike does. */
function bySide({ strikes, years }: Expiry, type: OptionType, spot: number): Span | null {
  const quotes = strikes.flatMap((row) => (row[type] && isTwoSided(row[type]) ? row[type] : []));
  if (quotes.length < 3) return null;
  const sign = signOf(type);
  const worstForward = spot * Math.exp(-sign * (0.01 + 0.1 * years));
  const floors = quotes.map(({ strike, ask }) => intrinsicValue(type, worstForward, strike) / ask);
  const steps = quotes.slice(1).map((upper, i) => (sign > 0 ? [quotes[i], upper] : [upper, quotes[i]]));
  const slopeOf = ([dear, cheap]: typeof quotes) =>
    (dear.bid - cheap.ask) / Math.abs(dear.strike - cheap.strike);
  const steep = quantileOf(steps.map(slopeOf), 0.75);

  // The ratio of two premiums gives a volatility whatever their unit, and the volatility gives their level.
  const levels = steps
    .toSorted(([a], [b]) => Math.abs(a.strike - spot) - Math.abs(b.strike - spot))
    .slice(0, NEAREST)
    .flatMap(([dear, cheap]) => {
      const price = (strike: number, deviation: number) => blackPrice(type, spot, strike, deviation);
      const miss = (at: number) =>
        price(cheap.strike, at) - (price(dear.strike, at) * mid(cheap)) / mid(dear);
      const deviation = findRoot(miss, 1e-3 + Math.abs(Math.log(cheap.strike / spot)) / 8, 5, 1e-4);
      return deviation === null ? [] : price(dear.strike, deviation) / mid(dear);
    });
  const level = levels.length >= 2 ? median(levels) : null;
  const paying = floors.filter((floor) => floor > 0);
  return {
    low: Math.max(paying.length >= 3 ? quantileOf(paying, 0.6) : 0, level ? level / SKEW_ALLOWANCE : 0),
    high: Math.min(steep > 0 ? 1.05 / steep : Infinity, level ? level * SKEW_ALLOWANCE : Infinity),
  };
}

/** The strike at which call and put are worth the same, in whatever unit they are quoted. */
function crossing({ strikes }: Expiry): number | null {
  const pairs = pairsOf(strikes).slice(0, 4);
  const crossings = pairs.flatMap((a, i) =>
    pairs.slice(0, i).map((b) => a.strike + (a.gap * (b.strike - a.strike)) / (a.gap - b.gap)),
  );
  const found = median(crossings.filter(Number.isFinite));
  return found > 0 ? found : null;
}

/** The earliest expiries decide, since the rate matters least to them. */
function spanOf(expiries: Expiry[], spot: number | null, rate: number | null): Span | null {
  let spans = expiries.flatMap((expiry) => byParity(expiry, rate) ?? []);
  if (spans.length === 0 && spot) {
    spans = expiries.flatMap((expiry) => OPTION_TYPES.flatMap((type) => bySide(expiry, type, spot) ?? []));
  }
  if (spans.length === 0) return null;
  const middle = (end: keyof Span) =>
    spans
      .slice(0, 5)
      .map((span) => span[end])
      .sort((a, b) => a - b);
  const [lows, highs] = [middle('low'), middle('high')];
  return { low: lows[(lows.length - 1) >> 1], high: highs[highs.length >> 1] };
}

/** `rate` is a flat one, where any is known. */
export function scaleOf(expiries: Expiry[], givenSpot: number | null, rate: number | null): Scale {
  const span = spanOf(expiries, givenSpot, rate);
  if (!span || (span.low <= 1 && 1 <= span.high)) return { verdict: 'sound' };
  const { low, high } = span;
  const spot = givenSpot ?? expiries.map(crossing).find((found) => found !== null) ?? NaN;
  const units: [PremiumUnit, number][] = [
    ['hundredths', 0.01],
    ['underlying', spot],
    ['percent', spot / 100],
    ['strikeHundredths', 100],
    ...(high < SHARP * low ? CONTRACT_SIZES : []).map((size): [PremiumUnit, number] => [
      'contract',
      1 / size,
    ]),
  ];
  const fitting = units.find(([, multiplier]) => low <= multiplier && multiplier <= high);
  if (fitting) return { verdict: 'mended', unit: fitting[0], multiplier: fitting[1] };
  if (low < TOLERATED && high > 1 / TOLERATED) return { verdict: 'sound' };
  return { verdict: 'unknown', multiplier: low > 0 && high < Infinity ? Math.sqrt(low * high) : low || high };
}
