import { formatQuantity, inWords } from '../../../report/format.ts';
import type {
  Chart,
  ChartSeries,
  Figure,
  Presentation,
  Substitution,
  Table,
} from '../../../report/presentation.ts';
import { curveInWords, DEPARTURES, STANDARD_CVA } from '../../calibrate/market-credit.ts';
import { subjectOf, type OptionTerms } from '../../fields/subject.ts';
import { valueAt } from '../../framework/paths.ts';
import { seriesOf, tableOf, those } from '../../framework/presenting.ts';
import type { AllModelsInput, ModelPrice } from './run.ts';

export interface AllModelsResult {
  models: ModelPrice[];
  leftOut: { kind: string; reason: string }[];
  /** Null, or absent in an earlier release, when no model has a smile or none was matched to it. */
  matchedVolatility?: number | null;
  /** In ascending order. Empty for a contract that has no strike. */
  byStrike: { strike: number; models: ModelPrice[] }[];
}

const money = (value: number | null, { accuracy }: ModelPrice) => ({
  value,
  unit: 'money' as const,
  accuracy,
});

const hasBand = ({ lower }: ModelPrice) => lower !== null;

function byModel(models: ModelPrice[]): Chart {
  const along = seriesOf(models, 'model');
  const upper = models.map((own) => own.upper);
  return {
    title: 'Price under each model',
    x: { label: 'Model', unit: 'category' },
    y: { label: 'Price', unit: 'money' },
    series: those(
      along('Price', 'price', { style: 'points', colour: 1 }),
      models.some(hasBand) && along('Good-deal band', 'lower', { style: 'bars', colour: 5, upper }),
      along('Default-free', 'defaultFree', { style: 'dashed', colour: 6 }),
      models.some((own) => own.marketPrice) &&
        along('CDS-implied', (own) => own.marketPrice?.price, { style: 'dashed', colour: 3 }),
    ),
  };
}

function byStrikeChart({ models, byStrike }: AllModelsResult): Chart {
  const x = byStrike.map(({ strike }) => strike);
  const series = models.flatMap(({ model, lower }, colour): ChartSeries[] => {
    const share = (key: 'price' | 'lower' | 'upper') =>
      byStrike.map((at) => {
        const own = at.models.find((candidate) => candidate.model === model);
        const value = own?.[key] ?? null;
        return own && value !== null && own.defaultFree > 1000 * own.accuracy
          ? value / own.defaultFree
          : null;
      });
    const band: ChartSeries = {
      name: `${model} band`,
      style: 'band',
      colour,
      x,
      y: share('lower'),
      upper: share('upper'),
    };
    return [{ name: model, style: 'line', colour, x, y: share('price') }, ...(lower === null ? [] : [band])];
  });
  return {
    title: 'Share of the default-free price, by strike',
    x: { label: 'Strike', unit: 'money' },
    y: { label: 'Share', unit: 'percent' },
    series,
  };
}

/** "a Sharpe bound of 1", for each that a job has. */
function boundsInWords(jobs: AllModelsInput['jobs']): string {
  const words = jobs.flatMap(({ input }) => {
    const { creditSharpe, sharpeBound } = input as { creditSharpe?: number; sharpeBound?: number };
    if (creditSharpe) return `a credit Sharpe ratio of ${inWords(creditSharpe, 'number', 3)}`;
    return sharpeBound ? `a Sharpe bound of ${inWords(sharpeBound, 'number', 3)}` : [];
  });
  return [...new Set(words)].join(' or ');
}

function modelsTable(models: ModelPrice[], jobs: AllModelsInput['jobs']): Table {
  const amount = (label: string, pick: (own: ModelPrice) => number | null | undefined, digits?: number) =>
    models.some((own) => typeof pick(own) === 'number') &&
    ([label, (own: ModelPrice) => ({ ...money(pick(own) ?? null, own), digits }), 'money'] as const);
  const cautious = models.filter((own) => own.isCautious).map((own) => own.model.toLowerCase());
  const note = those(
    models.some(hasBand) &&
      `The bounds are the good-deal band: the range of fair prices at ${boundsInWords(jobs)}.`,
    models.some(
      ({ price, lower, upper, accuracy }) =>
        price < (lower ?? price) - accuracy || price > (upper ?? price) + accuracy,
    ) &&
      'A price outside its band is one at which the counterparty’s assets, if traded, would be too good a deal.',
    cautious.length > 0 &&
      `The ${cautious.join(' and ')} band adds a premium to the one in the market’s curve, so its lower bound is cautious.`,
  );
  return tableOf({ title: 'Models', placement: 'front', note: note.join(' ') || undefined }, models, [
    ['Model', 'model'],
    amount('Price', (own) => own.price),
    amount('Default-free', (own) => own.defaultFree),
    amount('Adjustment', (own) => own.defaultFree - own.price, 4),
    amount('Standard CVA', (own) => own.marketPrice?.standardCva, 4),
    amount('Lower bound', (own) => own.lower),
    amount('Upper bound', (own) => own.upper),
  ]);
}

function matchedVolatilities(
  { models, matchedVolatility }: AllModelsResult,
  jobs: AllModelsInput['jobs'],
): Substitution[] {
  return jobs.flatMap(({ kind, input }) => {
    const [own, given] = [models.find((model) => model.kind === kind), valueAt(input, 'stock.volatility')];
    if (!own || !matchedVolatility || given === undefined) return [];
    return {
      label: `Volatility, in the ${own.model.toLowerCase()} model`,
      typed: { value: typeof given === 'number' ? given : 'A term structure', unit: 'percent' },
      used: { value: matchedVolatility, unit: 'percent' },
      reason:
        'It gives the GARCH model’s default-free price at this strike, so that the models differ only in default risk.',
    };
  });
}

/** Default-free prices this close, as a share, are told as one. */
const SAME_PRICE = 1e-4;

export function present(result: AllModelsResult, input: AllModelsInput): Presentation {
  const { models, byStrike } = result;
  const { jobs, matchVolatility, ...stated } = input;
  // A job's second price is only its paper's point of comparison.
  const rivals = models.filter(({ kind }, at) => kind !== models[at - 1]?.kind);
  const extreme = (key: 'price' | 'lower' | 'defaultFree', sign: number) => {
    const [best] = rivals
      .filter((own) => own[key] !== null)
      .toSorted((a, b) => sign * (Number(b[key]) - Number(a[key])));
    return best ? { ...money(best[key], best), note: best.model } : { value: null };
  };
  const range = (key: 'price' | 'defaultFree') => [-1, 1].map((sign) => extreme(key, sign));
  const [[lowest, highest], [least, most]] = [range('price'), range('defaultFree')];
  const free = money(models[0].defaultFree, models[0]);
  const agree = Number(most.value) <= (1 + SAME_PRICE) * Number(least.value);
  const freeInWords = agree ? formatQuantity(free) : `${formatQuantity(least)} to ${formatQuantity(most)}`;
  const quoted = models
    .filter((own) => own.marketPrice)
    .sort((a, b) => a.accuracy - b.accuracy)
    .at(0);
  const isMatched = matchVolatility && models.some(({ kind }) => kind === 'hybrid');
  const isAlone = rivals.length === 1;
  const priced = isAlone
    ? `The ${models[0].model.toLowerCase()} model prices the contract at ${formatQuantity(lowest)}`
    : `The models price the contract between ${formatQuantity(lowest)} and ${formatQuantity(highest)}`;
  const reasons = rivals.flatMap(({ kind }) => DEPARTURES[kind] ?? []);
  return {
    summary: `${priced}, against ${freeInWords} with no default risk.`,
    subject: subjectOf({ ...(jobs[0].input as OptionTerms), ...stated }),
    remarks: those(
      quoted &&
        `Standard CVA is ${STANDARD_CVA}, on the market’s curve. Each adjustment differs from it because ${reasons.join('; ')}.`,
      rivals.length < models.length &&
        'The reduced form takes each of the hybrid model’s triggers for a default. That overstates default, so it is left out of the range, and is not the standard CVA.',
    ),
    substitutions: matchedVolatilities(result, jobs),
    headline: those<Figure>(
      { key: 'lowest', label: isAlone ? 'Price' : 'Lowest price', ...lowest },
      !isAlone && { key: 'highest', label: 'Highest price', ...highest },
      {
        key: 'defaultFree',
        label: 'Default-free price',
        ...free,
        note: isMatched ? 'Under GARCH; the others are matched' : models[0].model,
      },
      models.some(hasBand) && { key: 'lower', label: 'Lowest bound', ...extreme('lower', -1) },
      quoted?.marketPrice && {
        key: 'standardCva',
        label: 'Standard CVA',
        ...money(quoted.marketPrice.standardCva, quoted),
        digits: 4,
        note: curveInWords(quoted.marketPrice),
      },
    ),
    charts: [byModel(models), ...(byStrike.length > 1 ? [byStrikeChart(result)] : [])],
    details: [],
    tables: [modelsTable(models, jobs)],
  };
}
