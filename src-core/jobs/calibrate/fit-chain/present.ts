import { halfLife } from '../../../calibration/chain/chain-fit.ts';
import { inWords } from '../../../report/format.ts';
import type { Figure, FigureGroup, Presentation, Quantity, Table } from '../../../report/presentation.ts';
import { persistence } from '../../../volatility/heston-nandi/garch.ts';
import { valueAt } from '../../framework/paths.ts';
import { charts } from './charts.ts';
import { PARAMETERS, type FitChainResult } from './result.ts';
import { WEIGHTS, type FitChainInput } from './schema.ts';
import { points, POINTS, quoteTables } from './tables.ts';

const RATE_SOURCES = { input: 'As given', file: 'From the file', parity: 'Implied by put-call parity' };

const UNITS: Record<string, Quantity['unit']> = {
  'jumps.rate': 'perYear',
  'jumps.mean': 'percent',
  'jumps.deviation': 'percent',
  marketBeta: 'number',
};

function parameterGroups(result: FitChainResult, { stepsPerYear, market }: FitChainInput): FigureGroup[] {
  const noteOn = (key: string, bound: string) =>
    result.loose?.includes(key) ? 'Loose' : result.activeBounds.includes(bound) ? 'On its bound' : undefined;
  const parameter = (key: string, bound = key): Figure => {
    const [label, symbol] = PARAMETERS[key];
    return {
      key,
      label,
      symbol,
      value: valueAt(result, key) as number,
      unit: UNITS[key] ?? 'perStep',
      digits: 4,
      note: noteOn(key, bound),
    };
  };
  const process = (path: 'garch' | 'secondGarch', title: string): FigureGroup[] => {
    const garch = result[path];
    if (!garch) return [];
    const prefix = path === 'garch' ? '' : `${path}.`;
    const figures: Figure[] = [
      ...['variance', 'omega', 'alpha', 'beta', 'gamma'].map((name) =>
        parameter(`${path}.${name}`, prefix + name),
      ),
      {
        key: `${prefix}persistence`,
        label: 'Persistence',
        symbol: 'β + αγ²',
        value: persistence(garch),
        digits: 4,
        note: noteOn('', `${prefix}persistence`),
      },
      {
        key: `${prefix}halfLife`,
        label: 'Half-life of a shock',
        value: halfLife(garch),
        unit: 'steps',
        digits: 3,
      },
    ];
    return [{ title, figures, note: `Under the pricing measure, at ${stepsPerYear} steps a year.` }];
  };
  const groups = [
    ...process('garch', market ? 'Idiosyncratic GARCH' : 'Parameters'),
    ...process('secondGarch', 'Second factor'),
  ];
  if (market) groups[0].figures.unshift(parameter('marketBeta'));
  if (result.jumps)
    groups.push({
      title: 'Jumps',
      figures: ['rate', 'mean', 'deviation'].map((name) => parameter(`jumps.${name}`)),
    });
  return groups;
}

function fitGroup(result: FitChainResult, { weights = 'equal' }: Partial<FitChainInput>): FigureGroup {
  const { activeBounds, exercise, heldOut, premiumMultiplier = 1 } = result;
  const unseen = (['strikes', 'expiries'] as const).flatMap((name): Figure[] => {
    const test = heldOut?.[name];
    if (!test) return [];
    const note = `Points, against ${inWords(Math.max(points(test.inSampleRmse), 0.01), 'number', 2)} when fitted too`;
    return [
      {
        key: `heldOut.${name}.impliedVolRmse`,
        label: `Error on unseen ${name}`,
        value: points(test.impliedVolRmse),
        ...POINTS,
        note,
      },
    ];
  });
  const last = result.expiries.length - 1;
  return {
    title: 'Fit',
    placement: 'diagnostics',
    figures: [
      { key: 'converged', label: 'Converged', value: result.converged ? 'Yes' : 'No' },
      { key: 'activeBounds', label: 'Active bounds', value: activeBounds.join(', ') || 'None' },
      {
        key: 'largestError',
        label: 'Largest error',
        value: points(result.largestError),
        ...POINTS,
        note: 'Volatility points',
      },
      ...unseen,
      { key: 'weights', label: 'Weights', value: WEIGHTS[weights] },
      { key: 'quoteDate', label: 'Quote date', value: result.quoteDate },
      {
        key: 'exercise',
        label: 'Exercise',
        value: exercise ? { american: 'American', european: 'European' }[exercise] : 'Not stated',
      },
      ...(premiumMultiplier === 1
        ? []
        : [
            {
              key: 'premiumMultiplier',
              label: 'Premiums multiplied by',
              value: premiumMultiplier,
              trimmed: true,
            },
          ]),
      {
        key: 'rate',
        label: 'Rate to the last expiry',
        value: result.expiries[last].rate,
        unit: 'percent',
        digits: 3,
        note: RATE_SOURCES[result.rateSource],
      },
    ],
  };
}

function leewayTable({ parameters = [] }: FitChainResult): Table[] {
  if (parameters.length === 0) return [];
  const named = (name: string) => PARAMETERS[name].join(' ');
  return [
    {
      title: 'How well the quotes fix each parameter',
      columns: [
        { label: 'Parameter' },
        { label: 'Value', unit: 'number' },
        { label: 'Leeway', unit: 'number' },
        { label: 'Verdict' },
        { label: 'Trades off with' },
      ],
      rows: parameters.map(({ name, value, leeway, loose, tradesWith }) => {
        const unit = name === 'jumps.rate' ? 'number' : (UNITS[name] ?? 'number');
        return [
          named(name),
          { value, unit, digits: 3 },
          { value: leeway, unit, digits: 2 },
          loose ? 'Loose' : 'Firm',
          tradesWith && named(tradesWith),
        ];
      }),
      note: 'Leeway is about how far it can move, with the others refitted, before the error grows by 5%. Loose means by more than half its size.',
    },
  ];
}

export function present(result: FitChainResult, input: FitChainInput): Presentation {
  const { expiries, quotes, impliedVolRmse, shareInsideSpread } = result;
  const terms = expiries.length === 1 ? 'one expiry' : `${expiries.length} expiries`;
  const error = inWords(Math.max(points(impliedVolRmse), 0.01), 'number', 2);
  const doubt = (bound: string) =>
    expiries.length === 1 ||
    result.activeBounds.some(
      (name) => name === bound || (bound === 'persistence' && name === `secondGarch.${bound}`),
    )
      ? 'Not pinned down by these quotes'
      : undefined;
  return {
    summary:
      `${result.converged ? 'The model' : 'The search did not converge. Its best model'} matches ` +
      `${inWords(quotes, 'integer')} quotes at ${terms} to ${error} volatility points, ` +
      `and prices ${inWords(shareInsideSpread, 'percent', 2)} of them inside the spread.`,
    subject: { what: 'Option chain', underlyings: [result.underlying], asOf: result.quoteDate },
    headline: [
      {
        key: 'impliedVolRmse',
        label: 'Volatility error',
        value: points(impliedVolRmse),
        ...POINTS,
        note: 'Points, root mean square',
      },
      {
        key: 'shareInsideSpread',
        label: 'Inside the spread',
        value: shareInsideSpread,
        unit: 'percent',
        digits: 3,
      },
      {
        key: 'currentVolatility',
        label: 'Volatility today',
        value: result.currentVolatility,
        unit: 'percent',
        digits: 3,
        note: doubt('variance'),
      },
      {
        key: 'longRunVolatility',
        label: 'Long-run volatility',
        value: result.longRunVolatility,
        unit: 'percent',
        digits: 3,
        note: doubt('persistence'),
      },
      { key: 'quotes', label: 'Quotes fitted', value: quotes, unit: 'integer' },
    ],
    charts: charts(expiries),
    details: [...parameterGroups(result, input), fitGroup(result, input)],
    tables: quoteTables(result).toSpliced(1, 0, ...leewayTable(result)),
  };
}
