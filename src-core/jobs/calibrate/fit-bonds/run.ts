import { bootstrapBonds, smoothBonds, type UnreachablePrice } from '../../../calibration/bonds/fit-curve.ts';
import {
  basisToCds,
  missOf,
  standardSpreads,
  valueBond,
  type BondValues,
  type CdsBasis,
} from '../../../calibration/bonds/values.ts';
import { SurvivalCurve } from '../../../credit/survival-curve.ts';
import { Refusal, type Fix } from '../../../errors.ts';
import type { IsoDate } from '../../../market/dates.ts';
import { largestSize } from '../../../numerics/extremes.ts';
import { inWords } from '../../../report/format.ts';
import { firstFew } from '../../../wording.ts';
import { valuationDateOf } from '../../fields/credit.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { contractsByRow, fitEach, type LeftOut } from '../each-name.ts';
import { namedCurve, type NamedCurve } from '../named-curves.ts';
import { quotedBonds, rowsOf, type QuotedBond } from './quotes.ts';
import type { FitBondsInput } from './schema.ts';

type BondPillar = Omit<QuotedBond, 'bond'> & BondValues;

export interface FitBondsResult {
  valuationDate: IsoDate;
  /** By issuer, in the order first met, and then by maturity. */
  pillars: BondPillar[];
  /** Each with the par spreads of standard CDS on it. */
  curves: (NamedCurve & { parSpreads: { maturity: IsoDate; spread: number }[] })[];
  refused: LeftOut[];
  basis: CdsBasis | null;
  /** Always true: a fit that does not converge is refused. */
  converged: boolean;
  activeBounds: string[];
  /** In price, and in spread. */
  largestError: number;
  largestMiss: number;
}

const MOST_BONDS = { bootstrap: 60, smooth: 500 };
/** In spread: a bond this far from the smooth curve is named. */
const FAR_OFF = 0.0025;
/** In years: pillars this close turn a small error in price into a large one in the hazard rate. */
const CROWDED = 0.25;
const SMOOTH: Fix = { label: 'Fit a smooth curve', set: { method: 'smooth' } };

const idOf = ({ id }: { id: string }) => id;

function unreachable(quotes: QuotedBond[], { index, nearest }: UnreachablePrice, recovery: number): Refusal {
  const { row, id, bond, price, quotedAs } = quotes[index];
  const field = `bonds.${row}.${quotedAs}`;
  const isHigh = price > nearest;
  // Rounded towards the quotes that work.
  const [own, limit] = [price, nearest].map((value) =>
    quotedAs === 'price' ? value : 100 * (bond.yieldAt(value) ?? 0),
  );
  const works = (own > limit ? Math.floor : Math.ceil)(limit * 1e4) / 1e4;
  const shown = (value: number) => inWords(value, 'number', 8) + (quotedAs === 'price' ? '' : '%');
  const fault = isHigh
    ? `needs a negative hazard rate: it is worth more than ${index > 0 ? 'the shorter bonds allow' : 'a bond that cannot default'}`
    : `is below what default pays at a recovery of ${inWords(recovery, 'percent')}`;
  return Refusal.of({
    code: isHigh ? 'negative-hazard' : 'below-recovery',
    field,
    message: `The ${id} bond’s ${quotedAs} of ${shown(own)} (${field}) ${fault}. The ${own > limit ? 'highest' : 'lowest'} ${quotedAs} that works is ${shown(works)}${isHigh ? '' : '; a lower recovery allows more'}.`,
    ...(quotes.length > 1 && { fix: SMOOTH }),
  });
}

function curveOf(quotes: QuotedBond[], { method, recovery }: FitBondsInput): SurvivalCurve {
  const smoothly = method === 'bootstrap' && { fix: SMOOTH };
  if (quotes.length > MOST_BONDS[method]) {
    const message = `This fit takes at most ${MOST_BONDS[method]} bonds of one issuer, not ${quotes.length}.`;
    throw Refusal.of({ code: 'too-many-bonds', field: 'bonds', message, ...smoothly });
  }
  if (method === 'smooth') {
    const curve = smoothBonds(quotes, recovery);
    if (curve) return curve;
    throw new Refusal(
      'The smooth fit did not converge. Remove a bond that is out of line with the others.',
      'bonds',
    );
  }
  const repeat = quotes.findIndex((quote, i) => quote.maturity === quotes[i - 1]?.maturity);
  if (repeat > 0) {
    const [first, second] = [quotes[repeat - 1], quotes[repeat]];
    const message = `Rows ${first.row + 1} and ${second.row + 1} both mature on ${first.maturity}, and one pillar cannot meet both. Keep one, or fit a smooth curve.`;
    const field = `bonds.${second.row}.maturity`;
    throw Refusal.of({ code: 'repeated-maturity', field, message, fix: SMOOTH });
  }
  const found = bootstrapBonds(quotes, recovery);
  if (found instanceof SurvivalCurve) return found;
  throw unreachable(quotes, found, recovery);
}

function warnOf(
  quotes: QuotedBond[],
  pillars: BondPillar[],
  input: FitBondsInput,
  context: JobContext,
): void {
  const whose = quotes[0].name ? `${quotes[0].name}: ` : '';
  const warn = (code: string, ids: string[], lead: string, remedy: string, fix?: Fix) => {
    if (ids.length > 0)
      context.warn({ code, about: 'bonds', message: `${whose}${lead} ${firstFew(ids)}.`, remedy, fix });
  };
  if (input.method === 'bootstrap') {
    const crowded = pillars.filter((pillar, i) => i > 0 && pillar.years - pillars[i - 1].years < CROWDED);
    const lead = 'Within three months of another bond, a pillar’s hazard rate is mostly noise:';
    return warn('crowded-pillars', crowded.map(idOf), lead, 'A smooth curve is steadier.', SMOOTH);
  }
  const above = quotes.filter(({ bond, price }) => price > bond.priceAtSpread(0));
  warn(
    'negative-hazard',
    above.map(({ id, bond }) => `${id} (at most ${inWords(bond.priceAtSpread(0), 'number', 6)})`),
    'Priced above a bond that cannot default:',
    'Check the prices, and that the interest rate is of their day and currency.',
  );
  const below = quotes.filter(
    ({ bond, price }) => price + bond.accrued < Math.min(100 * input.recovery, bond.priceAtSpread(0)),
  );
  warn('below-recovery', below.map(idOf), 'Priced below what default pays:', 'Lower the recovery.');
  const far = pillars.filter(
    (pillar) => Math.abs(missOf(pillar) ?? 0) > Math.max(FAR_OFF, 0.1 * (pillar.zSpread ?? 0)),
  );
  warn(
    'bond-off-the-curve',
    far.map((pillar) => `${pillar.id} by ${inWords(Math.abs(missOf(pillar) ?? 0), 'bp', 2)}`),
    'The curve misses',
    'Check those for a stale price, a call or another rank.',
  );
}

function fitIssuer(quotes: QuotedBond[], input: FitBondsInput, context: JobContext) {
  quotes.sort((a, b) => a.bond.years - b.bond.years);
  const curve = curveOf(quotes, input);
  const pillars = quotes.map(({ bond, ...quote }) => ({
    ...quote,
    ...valueBond({ bond, ...quote }, curve, input.recovery),
  }));
  warnOf(quotes, pillars, input, context);
  return { pillars, curve: namedCurve(quotes[0].name, curve.steps(), 'risk-neutral', input.recovery) };
}

function basisOf(curves: NamedCurve[], valuationDate: IsoDate, { cds, rate, recovery }: FitBondsInput) {
  if (!cds) return null;
  if (curves.length > 1)
    throw new Refusal(
      `The CDS spreads are of one name, and the bonds of ${curves.length}. Choose the Issuer (issuer).`,
      'issuer',
    );
  const contractOf = contractsByRow({ valuationDate, roll: 'semi-annual' }, rate, [
    'cds',
    'maturity',
    'Maturity',
  ]);
  const quotes = cds.map(({ maturity, spread }, row) => ({ contract: contractOf(maturity, row), spread }));
  return basisToCds(curves[0].steps, quotes, recovery);
}

export function run(input: FitBondsInput, context: JobContext): FitBondsResult {
  const rows = rowsOf(input, context);
  const valuationDate = valuationDateOf(input.valuationDate, rows, context);
  const quotes = quotedBonds(rows, valuationDate, input, context);
  const { fits, refused } = fitEach(quotes, (own) => fitIssuer(own, input, context), context);
  context.warn({
    code: 'bond-spread-premium',
    about: 'bonds',
    message:
      'Bond spreads pay for liquidity, funding and tax as well as default, so this curve overstates the PD.',
  });
  const spreadsOn = standardSpreads(valuationDate, input.rate, input.recovery);
  const curves = fits.map(({ curve }) => ({ ...curve, parSpreads: spreadsOn(curve.steps) }));
  const pillars = fits.flatMap((fit) => fit.pillars);
  return {
    valuationDate,
    pillars,
    curves,
    refused,
    basis: basisOf(curves, valuationDate, input),
    converged: true,
    activeBounds: pillars.filter(({ hazard }) => hazard === 0).map(idOf),
    largestError: largestSize(pillars.map(({ fittedPrice, price }) => fittedPrice - price)),
    largestMiss: largestSize(pillars.map((pillar) => missOf(pillar) ?? 0)),
  };
}
