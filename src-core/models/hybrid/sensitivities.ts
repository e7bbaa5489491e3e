/** Greeks of the hybrid price, by repricing. The method is ours. */
import { DiscountCurve } from '../../market/discount-curve.ts';
import type { Garch } from '../../volatility/heston-nandi/garch.ts';
import type { HybridCounterparty, HybridModel, Ladder } from './model.ts';
import { priceBySeries } from './series.ts';

export type HybridMove = keyof typeof MOVES | 'oneStep';

/** The first-order change in each price for one unit of a move. */
export interface HybridSensitivity {
  name: HybridMove;
  defaultFree: number;
  hybrid: number;
  reducedForm: number;
  /** From the error of the prices and the curvature over the step. */
  error: number;
}

/** Moves the model by `units`, or gives null when that leaves the valid range. */
type Move = (model: HybridModel, units: number, years: number) => HybridModel | null;

function withVolatility<Process extends Garch>(
  garch: Process,
  points: number,
  stepsPerYear: number,
): Process | null {
  const volatility = Math.sqrt(garch.variance * stepsPerYear) + points / 100;
  return volatility > 0 ? { ...garch, variance: volatility ** 2 / stepsPerYear } : null;
}

function withCounterparty(model: HybridModel, change: Partial<HybridCounterparty>): HybridModel {
  return { ...model, counterparty: { ...model.counterparty, ...change } };
}

const MOVES = {
  /** One point of the next step's annual volatility. */
  marketVolatility: (model, units) => {
    const market = withVolatility(model.market, units, model.stepsPerYear);
    return market && { ...model, market };
  },
  stockVolatility: (model, units) => {
    const garch = withVolatility(model.stock.garch, units, model.stepsPerYear);
    return garch && { ...model, stock: { ...model.stock, garch } };
  },
  /** One point on every zero rate. */
  rate: (model, units, years) => {
    const times = [...model.curve.knots.filter((knot) => knot < years), years];
    const shifted = times.map((maturity) => ({
      maturity,
      rate: model.curve.zeroRate(maturity) + units / 100,
    }));
    return { ...model, curve: new DiscountCurve(shifted) };
  },
  /** One per cent of the assets. */
  assets: (model, units) =>
    withCounterparty(model, { assets: model.counterparty.assets * (1 + units / 100) }),
  /** A tenth on the beta. */
  counterpartyBeta: (model, units) =>
    withCounterparty(model, { marketBeta: model.counterparty.marketBeta + units / 10 }),
  /** One per cent of the whole intensity process. */
  intensity: (model, units) => {
    const { initial, omega, persistence, marketLoading, ownLoading } = model.counterparty.intensity;
    const scale = 1 + units / 100;
    const intensity = {
      persistence,
      initial: initial * scale,
      omega: omega * scale,
      marketLoading: marketLoading * scale,
      ownLoading: ownLoading * scale,
    };
    return withCounterparty(model, { intensity });
  },
  /** One point. */
  recovery: (model, units) => {
    const recovery = model.counterparty.recovery + units / 100;
    return recovery >= 0 && recovery <= 1 ? withCounterparty(model, { recovery }) : null;
  },
} satisfies Record<string, Move>;

const STEP = 0.05;

/** By differences of the series: central where both sides are valid. `oneStep` is the passing of one step. */
export function sensitivities(
  model: HybridModel,
  ladder: Ladder,
  tolerance: number,
  progress: (fraction: number) => void,
): HybridSensitivity[] {
  const years = ladder.steps / model.stepsPerYear;
  const tight = Math.max(tolerance * STEP, 1e-10);
  const price = (moved: HybridModel, steps = ladder.steps) => {
    const { prices, errors } = priceBySeries(
      moved,
      { ...ladder, steps, strikes: [ladder.strikes[0]] },
      tight,
    );
    const { defaultFree, hybridAdjustment, reducedFormAdjustment } = prices[0];
    const values = [defaultFree, defaultFree - hybridAdjustment, defaultFree - reducedFormAdjustment];
    return { values, error: errors.defaultFree + errors.adjustment };
  };
  const base = price(model);
  const slope = (
    name: HybridMove,
    up: typeof base,
    down: typeof base,
    width: number,
    bias: number,
  ): HybridSensitivity => {
    const [defaultFree, hybrid, reducedForm] = up.values.map((value, i) => (value - down.values[i]) / width);
    return { name, defaultFree, hybrid, reducedForm, error: (up.error + down.error) / width + bias };
  };

  const moves = Object.entries(MOVES) as [HybridMove, Move][];
  const found = moves.map(([name, move], index) => {
    progress(index / moves.length);
    const at = (units: number) => {
      const moved = move(model, units, years);
      return moved && price(moved);
    };
    const [up, down] = [at(STEP), at(-STEP)];
    const [high, middle, low] =
      up && down
        ? [up, base, down]
        : up
          ? [at(2 * STEP) ?? up, up, base]
          : [base, down ?? base, at(-2 * STEP) ?? base];
    const curvature = Math.abs(high.values[1] - 2 * middle.values[1] + low.values[1]) / STEP;
    return slope(name, high, low, 2 * STEP, up && down ? curvature * STEP : curvature);
  });
  return ladder.steps > 1 ? [...found, slope('oneStep', price(model, ladder.steps - 1), base, 1, 0)] : found;
}
