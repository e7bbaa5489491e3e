/** The intensity model's good-deal band, with all that is shown beside it. */
import { Refusal } from '../../errors.ts';
import { spannedShare } from '../../models/good-deal/market.ts';
import { isCir, meanIntensity, noisyCir, shiftIntensity, type Intensity } from '../../credit/intensity.ts';
import { logSurvival } from '../../credit/survival-curve.ts';
import { measureAt, type IntensityMeasure } from '../../models/intensity/measures.ts';
import {
  intensityPricer,
  type IntensityCounterparty,
  type IntensityPricer,
} from '../../models/intensity/pricer.ts';
import { highestStart } from '../../models/intensity/root-axis.ts';
import { simulateMinimalMartingale, simulationSteps } from '../../models/intensity/simulation.ts';
import type { Band } from '../../models/good-deal/pricer.ts';
import { evenlySpaced } from '../../numerics/grids.ts';
import type { Monitor } from '../../numerics/monitor.ts';
import { normalQuantile } from '../../numerics/normal.ts';
import { errorOf } from '../../numerics/refinement.ts';
import { inWords } from '../../report/format.ts';
import { analyseBand, CURVE_POINTS } from './analysis.ts';
import type { BandResult } from './result.ts';
import { POINT, type Bump } from './sensitivities.ts';
import type { BandOptions, Setting } from './setting.ts';

/** The thesis's expansion about the minimal-martingale price. It is left out when only the headline is wanted. */
interface FirstOrder {
  firstOrderLower: number;
  firstOrderUpper: number;
  firstOrderError: number;
  /** Whether each has left the interval from zero to the default-free price. */
  firstOrderFails: { lower: boolean; upper: boolean };
}

export interface IntensityResult extends BandResult, Partial<FirstOrder> {
  minimalMartingale: number;
  engine: 'closed-form' | 'grid-1d' | 'grid-2d';
  measures: Record<'lower' | 'upper' | 'minimalMartingale', IntensityMeasure | null>;
  simulation: { price: number; standardError: number; steps: number } | null;
}

type Party = IntensityCounterparty;

interface IntensityOptions extends BandOptions {
  simulate: boolean;
  paths: number;
  seed: number;
}

const TEN_BP = 0.001;
const MAX_PATH_STEPS = 2e9;

function counterpartyBumps(setting: Setting<Party>): Bump<Party>[] {
  const { intensity, lossGivenDefault: loss } = setting.counterparty;
  const inParty = (change: Partial<Party>) => ({
    ...setting,
    counterparty: { ...setting.counterparty, ...change },
  });
  const levels =
    typeof intensity === 'object' && 'steps' in intensity ? intensity.steps.map((step) => step.value) : [];
  const bumps: Bump<Party>[] = [
    {
      name: 'intensity',
      size: TEN_BP,
      roomBelow: Math.min(meanIntensity(intensity, 0), ...levels),
      apply: (by) => inParty({ intensity: shiftIntensity(intensity, by) }),
    },
    {
      name: 'lossGivenDefault',
      size: POINT,
      roomBelow: loss,
      roomAbove: 1 - loss,
      apply: (by) => inParty({ lossGivenDefault: loss + by }),
    },
  ];
  if (!isCir(intensity)) return bumps;
  const ofCir = (name: Bump<Party>['name'], key: 'longRun' | 'volatility', size: number): Bump<Party> => ({
    name,
    size,
    roomBelow: intensity[key],
    apply: (by) => inParty({ intensity: { ...intensity, [key]: intensity[key] + by } }),
  });
  return [
    ...bumps,
    ofCir('longRunIntensity', 'longRun', TEN_BP),
    ofCir('intensityVolatility', 'volatility', POINT),
  ];
}

function distanceToDefault(intensity: Intensity, maturity: number): number | null {
  const survival = logSurvival(intensity, maturity);
  const distance =
    survival > -1 ? -normalQuantile(-Math.expm1(survival)) : normalQuantile(Math.exp(survival));
  return Number.isFinite(distance) ? distance : null;
}

/** Today's intensity runs from about twice its value down to zero. */
function distances(intensity: Intensity, maturity: number) {
  const initial = meanIntensity(intensity, 0);
  return evenlySpaced(Math.sqrt(highestStart({ initial })), 0, CURVE_POINTS).flatMap((root) => {
    const shift = root * root - initial;
    const distance = distanceToDefault(shiftIntensity(intensity, shift), maturity);
    return distance === null ? [] : [{ distance, shift }];
  });
}

function firstOrder(pricer: IntensityPricer, { central, defaultFree }: Band, errors: Band): FirstOrder {
  const width = pricer.firstOrderWidth();
  const [firstOrderLower, firstOrderUpper] = [central - width.value, central + width.value];
  const firstOrderError = errorOf(width) + errors.central + 1e-6 * Math.abs(width.value);
  const firstOrderFails = {
    lower: firstOrderLower < -firstOrderError,
    upper: firstOrderUpper > defaultFree + firstOrderError,
  };
  return { firstOrderLower, firstOrderUpper, firstOrderError, firstOrderFails };
}

function refuseTooManyPaths({ paths }: IntensityOptions, steps: number): void {
  const most = Math.floor(MAX_PATH_STEPS / steps);
  if (paths > most)
    throw new Refusal(
      `Paths (paths) can be at most ${inWords(most, 'integer')} for this intensity and maturity.`,
      'paths',
    );
}

function simulate(
  pricer: IntensityPricer,
  band: Band,
  shared: Pick<BandResult, 'errors' | 'years'>,
  { intensity, lossGivenDefault: loss }: Party,
  input: IntensityOptions,
  context: Monitor,
) {
  const cir = noisyCir(intensity);
  if (!cir) {
    context.warn({
      code: 'nothing-to-simulate',
      about: 'simulate',
      message:
        'The intensity has no noise, so there is nothing to simulate: its effect on the price is exact.',
    });
    return null;
  }
  const steps = simulationSteps(cir, shared.years);
  refuseTooManyPaths(input, steps + pricer.periods.length);
  const found = simulateMinimalMartingale(
    { ...pricer, cir, loss, defaultFree: band.defaultFree },
    input,
    (done) => context.progress(done, 'Simulating'),
  );
  if (Math.abs(found.price - band.central) > 4 * found.standardError + shared.errors.central) {
    context.warn({
      code: 'simulation-disagrees',
      about: 'paths',
      message: 'The simulated price is more than four standard errors from the minimal-martingale price.',
      remedy:
        'Few paths may have paid: raise Paths. The simulation is also biased when the intensity spends long near zero.',
    });
  }
  return { ...found, steps };
}

export function intensityBand(
  setting: Setting<Party>,
  input: IntensityOptions,
  context: Monitor,
): IntensityResult {
  const { intensity } = setting.counterparty;
  const { maturity } = setting.contract;
  const cir = noisyCir(intensity);
  const isNoisy = cir !== null;
  if (cir && input.simulate) refuseTooManyPaths(input, simulationSteps(cir, maturity));
  if (!isNoisy && spannedShare(setting.market) > 0)
    context.warn({
      code: 'idle-correlation',
      about: 'correlation',
      message: 'The correlation has no effect, because the intensity has no noise.',
      remedy: 'Use a CIR intensity with a volatility.',
    });
  const { pricer, band, shared } = analyseBand(
    {
      pricer: ({ contract, market, counterparty }, effort) =>
        intensityPricer(contract, market, counterparty, effort),
      traded: true,
      holdsCentral: true,
      counterpartyBumps: counterpartyBumps(setting),
      distances: () => distances(intensity, maturity),
    },
    setting,
    input,
    context,
  );
  const measure = (name: keyof Band, direction: number) =>
    band[name] > 10 * shared.errors[name]
      ? measureAt(pricer, pricer.prices[name], direction, setting.counterparty)
      : null;
  return {
    ...shared,
    minimalMartingale: band.central,
    ...(!context.brief && firstOrder(pricer, band, shared.errors)),
    engine: pricer.layout ? 'grid-2d' : isNoisy ? 'grid-1d' : 'closed-form',
    distanceToDefault: distanceToDefault(intensity, maturity),
    defaultProbability: -Math.expm1(logSurvival(intensity, maturity)) || 0,
    measures: {
      lower: measure('lower', -1),
      upper: measure('upper', 1),
      minimalMartingale: measure('central', 0),
    },
    simulation:
      input.simulate && !context.brief
        ? simulate(pricer, band, shared, setting.counterparty, input, context)
        : null,
  };
}
