import { formatQuantity, inWords } from '../../report/format.ts';
import type { Figure, FigureGroup, Presentation } from '../../report/presentation.ts';
import { charts, drill } from './charts.ts';
import { tradeRows } from './columns.ts';
import { counted, nameKey } from './names.ts';
import {
  adjustmentOf,
  boundOf,
  epeOf,
  estimated,
  money,
  NO_BAND_ERROR,
  noted,
  peak,
  peakOf,
  ranked,
  upToDate,
  valueError,
  whenInWords,
} from './quantities.ts';
import type { BookResult } from './result.ts';
import { hasGarchPaths, hasOwnDefault, type BookInput } from './schema.ts';
import { tables } from './tables.ts';

/** Says how much of the book the model's own bounds cover, when that is not all of it. */
function coverage({ bounded, nettingSets }: BookResult): string | undefined {
  if (!bounded || bounded.nettingSets === nettingSets.length) return undefined;
  return `Covers the ${bounded.nettingSets} of ${nettingSets.length} netting sets with only bought, unsecured options`;
}

/** Of the whole book or, where that has none, of the sets that the model's own bounds cover. */
function bounds(result: BookResult): Figure[] {
  const { bounded } = result;
  const [isWhole, note] = [result.lower !== null, coverage(result)];
  const band = isWhole ? result : bounded && { ...bounded, error: result.error, bandError: NO_BAND_ERROR };
  if (!band) return [];
  return (['lower', 'upper'] as const).map((key) => ({
    key: isWhole ? key : `bounded.${key}`,
    label: `${key === 'lower' ? 'Lower' : 'Upper'} bound${isWhole ? '' : ', long sets'}`,
    ...boundOf(band, key),
    note: isWhole ? undefined : note,
  }));
}

function bandFigures(result: BookResult, shown: Figure[]): FigureGroup[] {
  const { bounded, joint, error, sharpeRatio } = result;
  const figures = bounds(result).filter(({ key }) => !shown.some((figure) => figure.key === key));
  if (bounded && result.lower !== null && coverage(result))
    figures.push(...bounds({ ...result, lower: null }));
  if (joint && bounded) {
    const simulated = (value: number) => estimated({ value, standardError: joint.standardError }, error);
    figures.push(
      {
        key: 'joint.lower',
        label: 'Joint lower bound',
        ...simulated(joint.lower),
        note: coverage(result) ?? 'One Sharpe budget for all counterparties',
      },
      { key: 'joint.diversification', label: 'Diversification benefit', ...simulated(joint.diversification) },
    );
  }
  if (sharpeRatio !== null)
    figures.push({
      key: 'sharpeRatio',
      label: 'Sharpe ratio of the underlyings',
      value: sharpeRatio,
      digits: 3,
    });
  return figures.length > 0 ? [{ title: 'Good-deal band', note: noted(result), figures }] : [];
}

function exposureFigures(result: BookResult, input: BookInput, shown: Figure[]): FigureGroup {
  const { profile, bilateral, times, standardCva } = result;
  const figures: Figure[] = [
    {
      key: 'currentExposure',
      label: 'Current exposure',
      ...money(result.currentExposure, valueError(result, input)),
    },
  ];
  const when = (key: 'expected' | 'potential') => whenInWords(input, times[peak(result, key).index] ?? 0);
  if (profile)
    figures.push(
      {
        key: 'epe',
        label: 'EPE',
        ...epeOf(result, 'epe', times),
        note: 'Mean expected exposure over the first year',
      },
      {
        key: 'effectiveEpe',
        label: 'Effective EPE',
        ...epeOf(result, 'effectiveEpe', times),
        note: 'The same mean of its running maximum',
      },
      {
        key: 'peakExpected',
        label: 'Peak expected exposure',
        ...peakOf(result, 'expected'),
        note: when('expected'),
      },
      {
        key: 'peakExposure',
        label: 'Peak PFE',
        ...peakOf(result, 'potential'),
        note: `${when('potential')}, at ${inWords(input.simulation.quantile, 'percent')}`,
      },
    );
  figures.push({
    key: 'standardCva',
    label: 'Standard CVA',
    ...money(standardCva, result.standardError),
    note: 'LGD × PD × exposure, with no wrong-way risk',
  });
  if (bilateral)
    figures.push(
      {
        key: 'bilateral.cva.value',
        label: 'Bilateral CVA',
        ...estimated(bilateral.cva),
        note: 'Where they default first',
      },
      {
        key: 'bilateral.dva.value',
        label: 'DVA',
        ...estimated(bilateral.dva),
        note: 'Where you default first',
      },
    );
  const isNew = ({ key, value }: Figure) => value !== null && !shown.some((figure) => figure.key === key);
  return { title: 'Exposure', note: noted(result), figures: figures.filter(isNew) };
}

function simulationFigures({ times, revaluation }: BookResult, input: BookInput): FigureGroup[] {
  if (times.length === 0 && !revaluation) return [];
  const share = (key: string, label: string, value: number | null | undefined, note: string): Figure[] =>
    value === null || value === undefined
      ? []
      : [{ key: `revaluation.${key}`, label, value, unit: 'percent', digits: 2, note }];
  const onOnePath = 'On one path, halfway to maturity, as a share of the mean value';
  const figures: Figure[] = [
    {
      key: 'dynamics',
      label: 'Paths',
      value: `${inWords(input.simulation.paths, 'integer')}, ${hasGarchPaths(input) ? 'GARCH' : 'lognormal'}`,
    },
    ...(times.length > 0
      ? [{ key: 'times.length', label: 'Dates simulated', value: times.length, unit: 'integer' } as const]
      : []),
    ...share('vanilla', 'Revaluation error of calls and puts', revaluation?.vanilla, onOnePath),
    ...share('digital', 'Revaluation error of digitals', revaluation?.digital, onOnePath),
    ...share(
      'barrier.gap',
      'Revaluation error of barriers',
      revaluation?.barrier?.gap,
      'The static hedge that the paths follow, against today’s price',
    ),
  ];
  return [{ title: 'Simulation', figures }];
}

function whyNotStandard({ nettingSets }: BookResult, input: BookInput): string {
  const isTilted = input.counterparties.some((party) => party.correlation !== 0);
  const byFormula = nettingSets.some((set) => set.basis === 'model');
  const isSimulated = nettingSets.some((set) => set.basis !== 'model');
  const ofModel = {
    intensity:
      'on sets of bought options the model recovers a share of the vulnerable value at each default, which costs a little more',
    structural:
      'on sets of bought options the structural model defaults only at maturity, by its own assets, which move with the market',
    hybrid:
      'the hybrid model defaults only with assets below debt, recovers less the lower they are, and ties them to the market, which gives wrong-way risk on some trades and right-way risk on others',
  };
  const reasons = [
    ...(input.counterparties.some((party) => party.marketCredit)
      ? ['the market’s curve holds a premium for default risk that the model’s need not']
      : []),
    ...(byFormula || hasOwnDefault(input) ? [ofModel[input.model]] : []),
    ...(isSimulated && isTilted && !hasOwnDefault(input)
      ? ['the simulated sets take in wrong-way correlation']
      : []),
  ];
  return reasons.length > 0
    ? `They differ because ${reasons.join(', and ')}.`
    : 'They are the same, since default is independent of the market here.';
}

function remarks(result: BookResult, input: BookInput, adjustment: Figure): string[] {
  if (result.standardCva === null) return [];
  const standard = formatQuantity(money(result.standardCva, result.standardError));
  const own = formatQuantity(adjustment);
  return [
    `Standard CVA (LGD × PD × exposure, on each counterparty’s credit curve) is ${standard}, beside an adjustment of ` +
      `${own}.${own === standard ? '' : ` ${whyNotStandard(result, input)}`}`,
  ];
}

function summary(result: BookResult, value: Figure, adjustment: Figure): string {
  const parties = ranked(result);
  const size = `${counted(result.trades.length, 'trade')} with ${counted(parties.length, 'counterparty', 'counterparties')}`;
  const worth = formatQuantity(value) + (result.currency ? ` ${result.currency}` : '');
  const worst =
    parties.length > 1 && result.adjustment > 0
      ? ` ${parties[0].name} accounts for ${inWords(parties[0].adjustment / result.adjustment, 'percent', 2)} of that.`
      : '';
  const partial = result.partial
    ? ` This is partial: it leaves out ${counted(result.setAside.length, 'trade')} set aside.`
    : '';
  return `The book of ${size} is worth ${worth}, after ${formatQuantity(adjustment)} for default risk.${worst}${partial}`;
}

export function present(saved: BookResult, input: BookInput): Presentation {
  const result = upToDate(saved, input);
  const value = {
    key: 'adjusted',
    label: 'Adjusted value',
    ...adjustmentOf(result, input),
    value: result.adjusted,
  };
  const adjustment = { key: 'adjustment', label: 'Value adjustment', ...adjustmentOf(result, input) };
  const isTilted = hasOwnDefault(input) || input.counterparties.some((party) => party.correlation !== 0);
  const headline: Figure[] = [
    value,
    {
      key: 'defaultFree',
      label: 'Default-free value',
      ...money(result.defaultFree, valueError(result, input)),
    },
    adjustment,
    ...bounds(result),
    ...(result.profile
      ? [
          {
            key: 'cva.value',
            label: 'CVA',
            ...estimated(result.cva),
            note: isTilted ? 'With wrong-way risk' : undefined,
          },
        ]
      : []),
  ];
  const trades = tradeRows(result, input);
  const spellings = new Set(result.trades.map(({ row }) => input.trades[row - 1].underlying));
  const traded = new Set([...spellings].map(nameKey));
  return {
    summary: summary(result, value, adjustment),
    subject: {
      what: `${counted(result.trades.length, 'trade')} in ${counted(result.nettingSets.length, 'netting set')}`,
      underlyings: [...input.underlyings, ...(input.currencies ?? [])]
        .map(({ name }) => name)
        .filter((name) => traded.has(nameKey(name))),
      counterparties: ranked(result).map((party) => party.name),
      asOf: input.valuationDate,
      currency: result.currency ?? undefined,
    },
    headline: headline.map((figure) => ({ ...figure, note: noted(result, figure.note) })),
    remarks: remarks(result, input, adjustment),
    charts: charts(result, input),
    drill: drill(result, input, trades),
    details: [
      exposureFigures(result, input, headline),
      ...bandFigures(result, headline),
      ...simulationFigures(result, input),
    ],
    tables: tables(result, input, trades),
  };
}
