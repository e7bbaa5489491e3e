import type { ChainBound } from '../../../calibration/chain/fit-smiles.ts';
import { evenlySpaced } from '../../../numerics/grids.ts';
import { inWords } from '../../../report/format.ts';
import type {
  Chart,
  ChartSeries,
  Figure,
  FigureGroup,
  Presentation,
  Table,
} from '../../../report/presentation.ts';
import { countsByReason, DROP_REASONS, type FittedExpiry, type Result } from './result.ts';
import type { Input } from './schema.ts';

const SMILES_PER_CHART = 4;
const MAX_SMILES = 16;
/** Errors are shown to a hundredth of a volatility point. */
const POINTS = { unit: 'number', accuracy: 0.005, digits: 3 } as const;
const RATE_SOURCES = { input: 'As given', file: 'From the file', parity: 'Implied by put-call parity' };

const points = (volatility: number) => 100 * volatility;

function smileSeries({ days, forward, smile }: FittedExpiry, colour: number): ChartSeries[] {
  const x = smile.map(({ strike }) => strike / forward);
  const term = inWords(days, 'days');
  return [
    { name: `${term}, market`, style: 'points', colour, x, y: smile.map((quote) => quote.marketVolatility) },
    { name: `${term}, model`, style: 'line', colour, x, y: smile.map((quote) => quote.modelVolatility) },
  ];
}

function smileCharts(expiries: FittedExpiry[]): Chart[] {
  const shown =
    expiries.length > MAX_SMILES
      ? evenlySpaced(0, expiries.length - 1, MAX_SMILES).map((index) => expiries[Math.round(index)])
      : expiries;
  const count = Math.ceil(shown.length / SMILES_PER_CHART);
  const edge = (chart: number) => Math.round((chart * shown.length) / count);
  return Array.from({ length: count }, (_, chart) => {
    const group = shown.slice(edge(chart), edge(chart + 1));
    const last = inWords(group[group.length - 1].days, 'days');
    return {
      title: group.length > 1 ? `Smiles from ${group[0].days} to ${last}` : `Smile at ${last}`,
      x: { label: 'Strike over forward', unit: 'percent' },
      y: { label: 'Implied volatility', unit: 'percent' },
      series: group.flatMap(smileSeries),
      note: shown === expiries ? undefined : `${MAX_SMILES} of the ${expiries.length} expiries are drawn.`,
    };
  });
}

function termChart(expiries: FittedExpiry[]): Chart {
  const x = expiries.map(({ days }) => days);
  const nearest = expiries.map(({ smile, forward }) =>
    smile.reduce((a, b) => (Math.abs(b.strike - forward) < Math.abs(a.strike - forward) ? b : a)),
  );
  return {
    title: 'Volatility nearest the money',
    x: { label: 'Expiry', unit: 'days' },
    y: { label: 'Implied volatility', unit: 'percent' },
    series: [
      { name: 'Market', style: 'points', x, y: nearest.map((quote) => quote.marketVolatility) },
      { name: 'Model', style: 'line', x, y: nearest.map((quote) => quote.modelVolatility) },
    ],
  };
}

function details(result: Result, { stepsPerYear }: Input): FigureGroup[] {
  const { garch, activeBounds, exercise } = result;
  const boundNote = (name: string) =>
    activeBounds.includes(name as ChainBound) ? 'On its bound' : undefined;
  const parameter = (label: string, symbol: string, name: keyof typeof garch): Figure => ({
    label,
    symbol,
    value: garch[name],
    unit: 'perStep',
    digits: 4,
    note: boundNote(name),
  });
  const longest = result.expiries[result.expiries.length - 1];
  return [
    {
      title: 'Parameters',
      figures: [
        parameter('Next variance', 'h(1)', 'variance'),
        parameter('Constant', 'ω', 'omega'),
        parameter('Shock weight', 'α', 'alpha'),
        parameter('Carry-over', 'β', 'beta'),
        parameter('Leverage', 'γ', 'gamma'),
        {
          label: 'Persistence',
          symbol: 'β + αγ²',
          value: result.persistence,
          digits: 4,
          note: boundNote('persistence'),
        },
        { label: 'Half-life of a shock', value: result.halfLife, unit: 'steps' },
      ],
      note: `Under the pricing measure, at ${stepsPerYear} steps a year.`,
    },
    {
      title: 'Fit',
      figures: [
        { label: 'Converged', value: result.converged ? 'Yes' : 'No' },
        { label: 'Active bounds', value: activeBounds.join(', ') || 'None' },
        { label: 'Largest error', value: points(result.largestError), ...POINTS, note: 'Volatility points' },
        { label: 'Quote date', value: result.quoteDate },
        {
          label: 'Exercise',
          value: exercise ? { american: 'American', european: 'European' }[exercise] : 'Not stated',
        },
        {
          label: 'Rate to the last expiry',
          value: longest.rate,
          unit: 'percent',
          digits: 3,
          note: RATE_SOURCES[result.rateSource],
        },
      ],
    },
  ];
}

function tables({ expiries, dropped, faulty = [] }: Result): Table[] {
  const count = { label: 'Quotes', unit: 'integer' } as const;
  const money = (label: string) => ({ label, unit: 'money' }) as const;
  const volatility = (label: string) => ({ label, unit: 'percent', accuracy: 5e-5 }) as const;
  const typed = (value: number) => ({ value, unit: 'money', trimmed: true }) as const;
  const inCents = expiries.every(({ smile }) =>
    smile.every(({ bid, ask }) => Number(bid.toFixed(2)) === bid && Number(ask.toFixed(2)) === ask),
  );
  const quoted = (label: string) => ({ ...money(label), ...(inCents && { accuracy: 0.005, digits: 12 }) });
  const fromSpot = expiries.filter((expiry) => expiry.forwardSource === 'spot').length;
  const fitted: Table[] = [
    {
      title: 'Fit by expiry',
      columns: [
        { label: 'Expiry' },
        { label: 'Days', unit: 'integer' },
        money('Forward'),
        count,
        { label: 'Error (points)', ...POINTS },
        { label: 'Bias (points)', ...POINTS },
        { label: 'Inside the spread', unit: 'percent', accuracy: 0.0005 },
      ],
      rows: expiries.map((one) => [
        one.expiry,
        one.days,
        one.forward,
        one.quotes,
        points(one.impliedVolRmse),
        points(one.meanError),
        one.shareInsideSpread,
      ]),
      drillsInto: 'Fitted quotes',
      note:
        'Error is the root mean square, and bias the mean, of model less market volatility. ' +
        (fromSpot === 0
          ? 'Forwards come from put-call parity.'
          : `Forwards come from spot and yield at ${fromSpot} of ${expiries.length} expiries, and otherwise from put-call parity.`),
    },
    {
      title: 'Fitted quotes',
      columns: [
        { label: 'Expiry' },
        { label: 'Option' },
        quoted('Bid'),
        quoted('Ask'),
        { ...money('Model price'), digits: 4 },
        volatility('Market volatility'),
        volatility('Model volatility'),
      ],
      rows: expiries.flatMap(({ expiry, smile, forward }) =>
        smile.map((quote) => [
          expiry,
          `${inWords(quote.strike, 'money')} ${quote.type}`,
          quote.bid,
          quote.ask,
          { value: quote.modelPrice, unit: 'money' as const, digits: 4, accuracy: 1e-9 * forward },
          quote.marketVolatility,
          quote.modelVolatility,
        ]),
      ),
      frozen: 2,
    },
  ];
  if (dropped.length === 0) return fitted;
  return [
    ...fitted,
    ...(faulty.length > 0
      ? [
          {
            title: 'Faulty quotes',
            placement: 'diagnostics' as const,
            columns: [
              { label: 'Expiry' },
              { label: 'Option' },
              quoted('Bid'),
              quoted('Ask'),
              { label: 'Reason' },
            ],
            rows: faulty.map(({ expiry, strike, type, bid, ask, reason }) => [
              expiry,
              `${inWords(strike, 'money')} ${type}`,
              bid,
              ask,
              DROP_REASONS[reason],
            ]),
            frozen: 2,
          },
        ]
      : []),
    {
      title: 'Quotes left out',
      columns: [{ label: 'Reason' }, count],
      rows: countsByReason(dropped).map(([reason, quotes]) => [DROP_REASONS[reason], quotes]),
      drillsInto: 'Quotes left out, by expiry',
      note: 'Each quote is counted once, under the first reason that applies.',
    },
    {
      title: 'Quotes left out, by expiry',
      columns: [
        { label: 'Reason' },
        { label: 'Expiry' },
        count,
        money('Lowest strike'),
        money('Highest strike'),
      ],
      rows: dropped.map((one) => [
        DROP_REASONS[one.reason],
        one.expiry,
        one.quotes,
        typed(one.lowestStrike),
        typed(one.highestStrike),
      ]),
    },
  ];
}

export function present(result: Result, input: Input): Presentation {
  const { expiries, quotes, impliedVolRmse, shareInsideSpread } = result;
  const terms = expiries.length === 1 ? 'one expiry' : `${expiries.length} expiries`;
  const error = inWords(Math.max(points(impliedVolRmse), 0.01), 'number', 2);
  const doubt = (bound: ChainBound) =>
    expiries.length === 1 || result.activeBounds.includes(bound)
      ? 'Not pinned down by these quotes'
      : undefined;
  return {
    summary:
      `${result.converged ? 'The model' : 'The search did not converge. Its best model'} matches ` +
      `${inWords(quotes, 'integer')} quotes at ${terms} to ${error} volatility points, ` +
      `and prices ${inWords(shareInsideSpread, 'percent', 2)} of them inside the spread.`,
    headline: [
      {
        label: 'Volatility error',
        value: points(impliedVolRmse),
        ...POINTS,
        note: 'Points, root mean square',
      },
      { label: 'Inside the spread', value: shareInsideSpread, unit: 'percent', digits: 3 },
      {
        label: 'Volatility today',
        value: result.currentVolatility,
        unit: 'percent',
        digits: 3,
        note: doubt('variance'),
      },
      {
        label: 'Long-run volatility',
        value: result.longRunVolatility,
        unit: 'percent',
        digits: 3,
        note: doubt('persistence'),
      },
      { label: 'Quotes fitted', value: quotes, unit: 'integer' },
    ],
    charts: [...smileCharts(expiries), ...(expiries.length > 1 ? [termChart(expiries)] : [])],
    details: details(result, input),
    tables: tables(result),
  };
}
