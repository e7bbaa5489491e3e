/** The work that both good-deal pricers do around their model: errors, sensitivities, a quote and three curves. */
import { moveOf } from '../../models/good-deal/closed-form.ts';
import { MAX_SHARPE_BOUND, residualBound } from '../../models/good-deal/market.ts';
import {
  mapBand,
  notConverged,
  PRICE_NAMES,
  referencePrice,
  roundingError,
  type Band,
  type Effort,
  type BandPricer,
} from '../../models/good-deal/pricer.ts';
import { clamp, evenlySpaced } from '../../numerics/grids.ts';
import type { Monitor } from '../../numerics/monitor.ts';
import { errorOf } from '../../numerics/refinement.ts';
import { inWords } from '../../report/format.ts';
import { impliedSharpe } from './implied-sharpe.ts';
import type { BandResult, Sensitivities } from './result.ts';
import { combine, endsOf, marketBumps, spotSensitivities, type Bump } from './sensitivities.ts';
import { withBound, type BandOptions, type Setting } from './setting.ts';

export interface BandModel<Party, ModelPricer extends BandPricer> {
  pricer(setting: Setting<Party>, effort: Effort): ModelPricer;
  /** The stocks are traded. They then use up part of the Sharpe bound, and no price exceeds the default-free one. */
  traded: boolean;
  /** The central price is one of the band's own. */
  holdsCentral: boolean;
  counterpartyBumps: Bump<Party>[];
  /** Moves of the counterparty's state, with the distance to default that each leads to, in ascending order. */
  distances(pricer: ModelPricer): { distance: number; shift: number }[];
}

export const CURVE_POINTS = 41;
/** A price with a larger error than this share of itself is not shown. */
const USELESS = 0.03;
/** The least error claimed for a grid in one dimension, in two, and in two with a barrier, as a share of the price. */
const LEAST_ERROR = { line: 4e-7, plane: 2e-6, barrier: 2e-5 };
/** A grid leaves out the far tails. They are worth less than this many times a closed form's rounding error. */
const TAILS = 2000;

class Analysis<Party, ModelPricer extends BandPricer> {
  readonly pricer: ModelPricer;
  readonly least: number;
  private readonly model: BandModel<Party, ModelPricer>;
  private readonly setting: Setting<Party>;
  private readonly input: BandOptions;
  private readonly context: Monitor;
  private readonly rounding: number;

  constructor(
    model: BandModel<Party, ModelPricer>,
    setting: Setting<Party>,
    input: BandOptions,
    context: Monitor,
  ) {
    [this.model, this.setting, this.input, this.context] = [model, setting, input, context];
    const progress = (fraction: number) => context.progress(fraction, 'Solving on a grid');
    this.pricer = model.pricer(setting, { accuracy: input.accuracy, progress });
    const { claim, periods } = this.pricer;
    this.least = model.traded ? Math.max(...periods.map((period) => period.sharpe)) : 0;
    this.rounding = roundingError(claim, periods);
  }

  /** Each price has its own error, so two that are equal may come out in the wrong order. */
  private inOrder(band: Band): Band {
    const { traded, holdsCentral } = this.model;
    const defaultFree = Math.max(band.defaultFree, 0);
    const central = clamp(band.central, 0, defaultFree);
    const upper = clamp(band.upper, holdsCentral ? central : 0, traded ? defaultFree : Infinity);
    return { defaultFree, central, lower: clamp(band.lower, 0, holdsCentral ? central : upper), upper };
  }

  bandAt(logSpot: number, credit: number): Band {
    return this.inOrder(mapBand((name) => this.pricer.prices[name](logSpot, credit).value));
  }

  errors(band: Band): Band {
    const { claim, periods, prices, layout } = this.pricer;
    const reference = referencePrice(claim, periods, band.defaultFree);
    const errors = mapBand((name) => {
      const found = prices[name](0, 0);
      const isExact = errorOf(found) === 0 && !(layout && found.value === 0);
      const unseen = isExact
        ? 0
        : LEAST_ERROR[layout ? (claim.barrier ? 'barrier' : 'plane') : 'line'] * band[name] +
          TAILS * this.rounding;
      return Math.max(errorOf(found), Math.abs(found.value - band[name]), unseen, this.rounding);
    });
    const reached = Math.max(
      ...PRICE_NAMES.map((name) => errors[name] && errors[name] / Math.max(band[name], reference)),
    );
    if (!(reached <= USELESS)) throw notConverged();
    if (reached > this.input.accuracy) {
      this.context.warn({
        code: 'accuracy-not-reached',
        about: 'accuracy',
        message: `The finest grid reached an accuracy of ${inWords(reached, 'number', 1)}, not ${this.input.accuracy}. Only the digits that it supports are shown.`,
      });
    }
    return errors;
  }

  quote(defaultFree: number): BandResult['impliedSharpe'] {
    const { quote, accuracy } = this.input;
    if (quote === undefined) return null;
    return impliedSharpe({
      quote,
      least: this.least,
      ceiling: this.model.traded ? defaultFree : Infinity,
      rounding: this.rounding,
      pricerAt: (bound, isRough) => {
        this.context.progress(0.5, 'Matching the quote');
        return this.model.pricer(withBound(this.setting, bound), isRough ? {} : { accuracy });
      },
    });
  }

  sensitivities(): Sensitivities {
    const { model, setting, pricer, input } = this;
    const found = spotSensitivities(pricer, setting.market);
    if (pricer.layout && !input.sensitivities) return found;
    const bumps = [...marketBumps(setting, this.least), ...model.counterpartyBumps];
    bumps.forEach((bump, done) => {
      this.context.progress(done / bumps.length, 'Sensitivities');
      const ends = endsOf(bump);
      if (!ends) return;
      const layout = pricer.layout ?? model.pricer(ends[1], {}).layout;
      if (layout && !input.sensitivities) return;
      const pricers = ends.map((end) => model.pricer(end, { layout }));
      // A move that needs a Sharpe bound above the one given has no price.
      const isAllowed = ({ periods }: BandPricer, i: number) =>
        periods.every((period) => period.sharpe <= ends[i].market.sharpeBound * (1 + 1e-12));
      if (model.traded && setting.market.creditSharpe === undefined && !pricers.every(isAllowed)) return;
      const bands = pricers.map(({ prices }) => mapBand((name) => prices[name](0, 0)));
      const change = combine(bands, [-1, 1], this.rounding);
      if (Object.values(change.errors).every(Number.isFinite)) found[bump.name] = change;
    });
    return found;
  }

  /** Two standard deviations to each side, or as far as a barrier. */
  bySpot(): BandResult['bySpot'] {
    const { claim, periods } = this.pricer;
    const reach = Math.min(2 * moveOf(periods).deviation, 0.7);
    const gap = claim.barrier ? claim.barrier.level - claim.start : Infinity;
    const [from, to] = gap < 0 ? [Math.max(gap, -reach), reach] : [-reach, Math.min(gap, reach)];
    return evenlySpaced(from, to, CURVE_POINTS).map((shift) => ({
      spot: this.setting.market.stock.spot * Math.exp(shift),
      ...this.bandAt(shift, 0),
    }));
  }

  /** Evenly spaced in the residual bound. Each point on a grid costs a solve, so those are few and stop near today's. */
  bySharpeBound(today: Band): BandResult['bySharpeBound'] {
    const { least, pricer } = this;
    const given = this.setting.market.sharpeBound;
    const now = residualBound(given, least);
    const shares = pricer.layout ? evenlySpaced(0, 1, 7) : evenlySpaced(0, 1.5, 25);
    const span = pricer.layout ? now : Math.max(now, 0.5);
    const bounds = [...new Set(shares.map((share) => Math.hypot(least, share * span)))];
    return bounds
      .filter((bound) => bound <= MAX_SHARPE_BOUND * (1 + 1e-12))
      .map((sharpeBound, done) => {
        this.context.progress(done / bounds.length, 'Band by Sharpe bound');
        if (Math.abs(sharpeBound - given) < 1e-9)
          return { sharpeBound, lower: today.lower, upper: today.upper };
        const { prices } = this.model.pricer(withBound(this.setting, sharpeBound), {});
        const { lower, upper } = this.inOrder({
          ...today,
          lower: prices.lower(0, 0).value,
          upper: prices.upper(0, 0).value,
        });
        return { sharpeBound, lower, upper };
      });
  }
}

type Shared = Omit<BandResult, 'distanceToDefault' | 'defaultProbability'>;

export function analyseBand<Party, ModelPricer extends BandPricer>(
  model: BandModel<Party, ModelPricer>,
  setting: Setting<Party>,
  input: BandOptions,
  context: Monitor,
): { pricer: ModelPricer; band: Band; shared: Shared } {
  const analysis = new Analysis(model, setting, input, context);
  const { pricer } = analysis;
  const band = analysis.bandAt(0, 0);
  const errors = analysis.errors(band);
  const isWanted = !context.brief && pricer.claim.pieces.length > 0;
  const distances = isWanted ? model.distances(pricer) : [];
  const { central, ...prices } = band;
  const shared = {
    ...prices,
    errors,
    errorEstimate: Math.max(...Object.values(errors)),
    years: setting.contract.maturity,
    stockSharpe: analysis.least,
    sharpeBound: setting.market.sharpeBound,
    impliedSharpe: analysis.quote(band.defaultFree),
    sensitivities: isWanted ? analysis.sensitivities() : {},
    bySpot: isWanted ? analysis.bySpot() : [],
    bySharpeBound: isWanted ? analysis.bySharpeBound(band) : [],
    byDistance: distances.map(({ distance, shift }) => ({ distance, ...analysis.bandAt(0, shift) })),
  };
  return { pricer, band, shared };
}
