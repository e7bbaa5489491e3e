import { fitSnapshot, type DuanFit } from '../../../calibration/firm/from-equity.ts';
import { Refusal } from '../../../errors.ts';
import type { IsoDate } from '../../../market/dates.ts';
import { distanceToDefault, equityDelta, riskyDebt } from '../../../credit/merton.ts';
import { normalCdf } from '../../../numerics/normal.ts';
import {
  checkLeverage,
  correlateWith,
  discountedDebt,
  inferAssets,
  recentPart,
  thinned,
  type StockCorrelation,
} from '../firm.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import { USUAL_YEARS, type FitFirmInput } from './schema.ts';

interface Estimate {
  /** On the last date. */
  assets: number;
  assetVolatility: number;
  equity: number;
  /** The total return on assets: typed, or else estimated from the history. */
  drift: number | null;
  history: {
    name: string;
    firstDate: IsoDate;
    lastDate: IsoDate;
    /** Counts returns. */
    observations: number;
    logLikelihood: number;
    /** Duan's own drift, which leaves out the interest paid on the debt. */
    growth: number;
  } | null;
  standardErrors: DuanFit['standardErrors'] | null;
  correlation: StockCorrelation | null;
  path: { dates: IsoDate[]; assets: number[]; distanceToDefault: number[] } | null;
}

export interface FitFirmResult extends Estimate {
  /** Risk-neutral, at the horizon. */
  distanceToDefault: number;
  defaultProbability: number;
  /** With assets growing at the drift. */
  realWorld: { distanceToDefault: number; defaultProbability: number } | null;
  /** The model's, today. */
  equityVolatility: number;
  debtValue: number;
  creditSpread: number;
  /** The mean of assets / debt after a default. */
  expectedRecovery: number | null;
  /** A fit that does not converge is refused, and the volatility has no bound to rest on. */
  converged: boolean;
  activeBounds: string[];
}

function fromSnapshot(input: FitFirmInput, context: JobContext): Estimate {
  const reason = 'for a fit to two numbers';
  const equity = required(input.equity, 'equity', 'Equity value', reason);
  const volatility = required(input.equityVolatility, 'equityVolatility', 'Equity volatility', reason);
  checkLeverage(equity, input.debt, 'equity', context);
  const unit = discountedDebt(input);
  const fit = fitSnapshot(equity / unit, volatility, input.horizon);
  if (!fit) {
    throw new Refusal(
      'Equity is too small beside the debt’s present value to tell the assets. Check the debt, its horizon and the rate.',
      'debt',
    );
  }
  return {
    assets: unit * fit.assets,
    assetVolatility: fit.volatility,
    equity,
    drift: input.drift ?? null,
    history: null,
    standardErrors: null,
    correlation: null,
    path: null,
  };
}

function fromHistory(input: FitFirmInput, context: JobContext): Estimate {
  const reason = 'for a fit to share prices';
  const terms = {
    ...input,
    prices: required(input.prices, 'prices', 'Share prices', reason),
    shares: required(input.shares, 'shares', 'Shares outstanding', reason),
  };
  const fit = inferAssets(
    recentPart(context.data(terms.prices, 'prices'), terms, USUAL_YEARS),
    terms,
    context,
  );
  const { dates, values } = fit.assets;
  const last = dates.length - 1;
  const shown = thinned(fit.assets);
  const [unit, deviation] = [discountedDebt(input), fit.volatility * Math.sqrt(input.horizon)];
  return {
    assets: values[last],
    assetVolatility: fit.volatility,
    equity: fit.equity[last],
    drift: input.drift ?? fit.drift,
    history: {
      name: context.dataName(terms.prices),
      firstDate: dates[0],
      lastDate: dates[last],
      observations: last,
      logLikelihood: fit.logLikelihood,
      growth: fit.drift - fit.payout,
    },
    standardErrors: fit.standardErrors,
    correlation: correlateWith(fit.assets, input.stock, context),
    path: context.brief
      ? null
      : {
          dates: shown.dates,
          assets: shown.values,
          distanceToDefault: shown.values.map((assets) => distanceToDefault(assets / unit, deviation)),
        },
  };
}

export function run(input: FitFirmInput, context: JobContext): FitFirmResult {
  const estimate = (input.source === 'history' ? fromHistory : fromSnapshot)(input, context);
  const { assets, assetVolatility, equity, drift } = estimate;
  const { debt, horizon } = input;
  const [unit, deviation] = [discountedDebt(input), assetVolatility * Math.sqrt(horizon)];
  const risky = riskyDebt(assets / unit, deviation);
  const realDistance =
    drift === null ? null : distanceToDefault((assets * Math.exp(drift * horizon)) / debt, deviation);
  return {
    ...estimate,
    distanceToDefault: distanceToDefault(assets / unit, deviation),
    defaultProbability: risky.defaultProbability,
    realWorld:
      realDistance === null
        ? null
        : { distanceToDefault: realDistance, defaultProbability: normalCdf(-realDistance) },
    equityVolatility: (assetVolatility * assets * equityDelta(assets / unit, deviation)) / equity,
    debtValue: unit * risky.value,
    creditSpread: risky.totalSpread / horizon,
    expectedRecovery: risky.recovery,
    converged: true,
    activeBounds: [],
  };
}
