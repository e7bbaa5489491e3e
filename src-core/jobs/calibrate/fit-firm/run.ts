import { assetsOfSnapshot, inferAssets } from '../../../calibration/firm/assets.ts';
import type { DuanFit } from '../../../calibration/firm/from-equity.ts';
import { distanceOf, outlookOf, type Outlook } from '../../../calibration/firm/outlook.ts';
import type { IsoDate } from '../../../market/dates.ts';
import { thinned } from '../../../market/series.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import { checkSeries, correlateWith, recentPart, type StockCorrelation } from '../firm.ts';
import { historySteps } from '../history-steps.ts';
import type { Verdict } from '../verdict.ts';
import { FIRM_LOOKBACK, type FitFirmInput } from './schema.ts';

interface FirmEstimate {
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
    /** Results saved without these two were fitted at their input's steps. */
    stepsPerYear?: number;
    lastPrice?: number;
  } | null;
  standardErrors: DuanFit['standardErrors'] | null;
  correlation: StockCorrelation | null;
  path: { dates: IsoDate[]; assets: number[]; distanceToDefault: number[] } | null;
}

/** A fit that does not converge is refused, and the volatility has no bound to rest on. */
export type FitFirmResult = FirmEstimate & Outlook & Verdict;

function fromSnapshot(input: FitFirmInput, context: JobContext): FirmEstimate {
  const reason = 'for a fit to two numbers';
  const equity = required(input.equity, 'equity', 'Equity value', reason);
  const volatility = required(input.equityVolatility, 'equityVolatility', 'Equity volatility', reason);
  const { assets, volatility: assetVolatility } = assetsOfSnapshot(equity, volatility, input, context);
  const noHistory = { history: null, standardErrors: null, correlation: null, path: null };
  return { assets, assetVolatility, equity, drift: input.drift ?? null, ...noHistory };
}

function fromHistory(input: FitFirmInput, context: JobContext): FirmEstimate {
  const reason = 'for a fit to share prices';
  const reference = required(input.prices, 'prices', 'Share prices', reason);
  const shares = required(input.shares, 'shares', 'Shares outstanding', reason);
  const name = context.dataName(reference);
  const prices = recentPart(
    context.data(reference, 'prices'),
    { ...input, prices: reference },
    FIRM_LOOKBACK,
  );
  const stepsPerYear = historySteps(input.stepsPerYear, { dates: prices.dates, name }, context);
  const fit = inferAssets(prices, { ...input, shares, stepsPerYear }, context);
  checkSeries(prices, reference, 'prices', context);
  const { dates, values } = fit.assets;
  const last = dates.length - 1;
  const shown = thinned(fit.assets);
  const distanceToDefault = shown.values.map((assets) =>
    distanceOf({ ...input, assets, volatility: fit.volatility }),
  );
  return {
    assets: values[last],
    assetVolatility: fit.volatility,
    equity: fit.equity[last],
    drift: input.drift ?? fit.drift,
    history: {
      name,
      firstDate: dates[0],
      lastDate: dates[last],
      observations: last,
      logLikelihood: fit.logLikelihood,
      growth: fit.drift - fit.payout,
      stepsPerYear,
      lastPrice: prices.values[last],
    },
    standardErrors: fit.standardErrors,
    correlation: correlateWith(fit.assets, input.stock, context),
    path: context.brief ? null : { dates: shown.dates, assets: shown.values, distanceToDefault },
  };
}

export function run(input: FitFirmInput, context: JobContext): FitFirmResult {
  const estimate = (input.source === 'history' ? fromHistory : fromSnapshot)(input, context);
  const { assets, assetVolatility: volatility, equity, drift } = estimate;
  const outlook = outlookOf({ ...input, assets, volatility }, equity, drift);
  return { ...estimate, ...outlook, converged: true, activeBounds: [] };
}
