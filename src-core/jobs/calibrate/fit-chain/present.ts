import { halfLife } from '../../../calibration/chain/chain-fit.ts';
import { inWords } from '../../../report/format.ts';
import type { Figure, FigureGroup, Presentation, Quantity, Table } from '../../../report/presentation.ts';
import { persistence } from '../../../volatility/heston-nandi/garch.ts';
import { valueAt } from '../../framework/paths.ts';
import { figuresOf, tableOf, those } from '../../framework/presenting.ts';
import { GARCH_NAMES } from '../garch-summary.ts';
import { verdictFigures } from '../verdict.ts';
import { charts } from './charts.ts';
import { PARAMETERS, type FitChainResult } from './result.ts';
import { EXERCISES, WEIGHTS, type FitChainInput } from './schema.ts';
import { points, POINTS, quoteTables } from './tables.ts';

const RATE_SOURCES = { input: 'As given', file: 'From the file', parity: 'Implied by put-call parity' };

const PERCENT = { unit: 'percent', digits: 3 } as const;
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
    const value = valueAt(result, key) as number;
    return { key, label, symbol, value, unit: UNITS[key] ?? 'perStep', digits: 4, note: noteOn(key, bound) };
  };
  const process = (path: 'garch' | 'secondGarch', title: string): FigureGroup | undefined => {
    const garch = result[path];
    if (!garch) return undefined;
    const prefix = path === 'garch' ? '' : `${path}.`;
    const key = `${prefix}persistence`;
    const figures = those<Figure>(
      market && parameter('marketBeta'),
      Object.keys(GARCH_NAMES).map((name) => parameter(`${path}.${name}`, prefix + name)),
      {
        key,
        label: 'Persistence',
        symbol: 'β + αγ²',
        value: persistence(garch),
        digits: 4,
        note: noteOn('', key),
      },
      {
        key: `${prefix}halfLife`,
        label: 'Half-life of a shock',
        value: halfLife(garch),
        unit: 'steps',
        digits: 3,
      },
    );
    return { title, figures, note: `Under the pricing measure, at ${stepsPerYear} steps a year.` };
  };
  return those<FigureGroup>(
    process('garch', market ? 'Idiosyncratic GARCH' : 'Parameters'),
    process('secondGarch', 'Second factor'),
    result.jumps && {
      title: 'Jumps',
      figures: ['rate', 'mean', 'deviation'].map((name) => parameter(`jumps.${name}`)),
    },
  );
}

function inPoints(key: string, label: string, error: number, note: string): Figure {
  return { key, label, value: points(error), ...POINTS, note };
}

const pointsInWords = (error: number) => inWords(Math.max(points(error), 0.01), 'number', 2);

function fitGroup(result: FitChainResult, { weights = 'equal' }: Partial<FitChainInput>): FigureGroup {
  const { exercise, heldOut, premiumMultiplier = 1 } = result;
  const figure = figuresOf(result);
  const unseen = (['strikes', 'expiries'] as const).flatMap((name) => {
    const test = heldOut?.[name];
    if (!test) return [];
    const note = `Points, against ${pointsInWords(test.inSampleRmse)} when fitted too`;
    return inPoints(`heldOut.${name}.impliedVolRmse`, `Error on unseen ${name}`, test.impliedVolRmse, note);
  });
  const last = result.expiries[result.expiries.length - 1];
  const figures = those<Figure>(
    verdictFigures(result),
    inPoints('largestError', 'Largest error', result.largestError, 'Volatility points'),
    unseen,
    { key: 'weights', label: 'Weights', value: WEIGHTS[weights] },
    figure('quoteDate', 'Quote date'),
    { key: 'exercise', label: 'Exercise', value: exercise ? EXERCISES[exercise] : 'Not stated' },
    premiumMultiplier !== 1 && figure('premiumMultiplier', 'Premiums multiplied by', { trimmed: true }),
    figuresOf(last, PERCENT)('rate', 'Rate to the last expiry', { note: RATE_SOURCES[result.rateSource] }),
  );
  return { title: 'Fit', placement: 'diagnostics', figures };
}

function leewayTable({ parameters = [] }: FitChainResult): Table | false {
  const named = (name: string) => PARAMETERS[name].join(' ');
  const unitOf = (name: string) => (UNITS[name] === 'percent' ? 'percent' : 'number');
  const note =
    'Leeway is about how far it can move, with the others refitted, before the error grows by 5%. Loose means by more than half its size.';
  return (
    parameters.length > 0 &&
    tableOf({ title: 'How well the quotes fix each parameter', note }, parameters, [
      ['Parameter', ({ name }) => named(name)],
      ['Value', ({ name, value }) => ({ value, unit: unitOf(name), digits: 3 }), 'number'],
      ['Leeway', ({ name, leeway }) => ({ value: leeway, unit: unitOf(name), digits: 2 }), 'number'],
      ['Verdict', ({ loose }) => (loose ? 'Loose' : 'Firm')],
      ['Trades off with', ({ tradesWith }) => tradesWith && named(tradesWith)],
    ])
  );
}

export function present(result: FitChainResult, input: FitChainInput): Presentation {
  const { expiries, quotes, impliedVolRmse, shareInsideSpread } = result;
  const terms = expiries.length === 1 ? 'one expiry' : `${expiries.length} expiries`;
  const figure = figuresOf(result, PERCENT);
  const doubt = (...bounds: string[]) =>
    (expiries.length === 1 || result.activeBounds.some((name) => bounds.includes(name))) && {
      note: 'Not pinned down by these quotes',
    };
  return {
    summary:
      `${result.converged ? 'The model' : 'The search did not converge. Its best model'} matches ` +
      `${inWords(quotes, 'integer')} quotes at ${terms} to ${pointsInWords(impliedVolRmse)} volatility points, ` +
      `and prices ${inWords(shareInsideSpread, 'percent', 2)} of them inside the spread.`,
    subject: { what: 'Option chain', underlyings: [result.underlying], asOf: result.quoteDate },
    headline: [
      inPoints('impliedVolRmse', 'Volatility error', impliedVolRmse, 'Points, root mean square'),
      figure('shareInsideSpread', 'Inside the spread'),
      figure('currentVolatility', 'Volatility today', { ...doubt('variance') }),
      figure('longRunVolatility', 'Long-run volatility', {
        ...doubt('persistence', 'secondGarch.persistence'),
      }),
      figure('quotes', 'Quotes fitted', 'integer'),
    ],
    charts: charts(expiries),
    details: [...parameterGroups(result, input), fitGroup(result, input)],
    tables: quoteTables(result).toSpliced(1, 0, ...those(leewayTable(result))),
  };
}
