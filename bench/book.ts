/** The book: its exposure beside NumPy's, and large books on two workers, timed from request to answer. */
import { bookOf } from '../src-core/jobs/book/book.ts';
import { book } from '../src-core/jobs/book/index.ts';
import { mean } from '../src-core/numerics/statistics.ts';
import { measureOf } from '../src-core/portfolio/exposure/sums.ts';
import { samplingOf, sumsOf } from '../src-core/portfolio/valuation/simulation.ts';
import { medianOf, requireAgreement, timeTogether, type Row } from './measure.ts';
import { largeBook, type LargeBookOptions } from './support/large-book.ts';
import { python } from './support/peers.ts';
import { temporaryWorkstation, workersMemory } from './support/workstation.ts';

const DATES = 100;

const figureIn = ({ headline, details }, key: string) =>
  [...headline, ...details.flatMap((group) => group.figures)].find((figure) => figure.key === key);

function callLessPut(paths: number) {
  const terms = { counterparty: 'Dealer', underlying: 'Stock', strike: 100, maturity: 2 };
  return {
    rate: 0.04,
    underlyings: [{ name: 'Stock', spot: 100, volatility: 0.3 }],
    counterparties: [{ name: 'Dealer', lossGivenDefault: 0.6, intensity: 0.05 }],
    trades: [
      { ...terms, type: 'call', quantity: 1 },
      { ...terms, type: 'put', quantity: -1 },
    ],
    exposure: true,
    simulation: { paths, dates: DATES },
  };
}

/** On one worker, as NumPy has one core. Ours also gives the good-deal band and each trade's contribution. */
async function* againstNumpy(): AsyncIterable<Row> {
  using station = temporaryWorkstation(1);
  const rowFor = async (paths: number, rounds: number) => {
    let presentation;
    const run = async () =>
      ({ presentation } = await station.call('jobs.run', { kind: 'book', input: callLessPut(paths) }));
    await medianOf(rounds, run);
    const work = `Exposure of a call less a put, ${paths.toLocaleString('en-US')} paths × ${DATES} dates`;
    return {
      work,
      time: await medianOf(rounds, run),
      note: workersMemory(),
      cva: figureIn(presentation, 'cva.value'),
    };
  };
  const { cva, ...usual } = await rowFor(30_000, 11);
  const theirs = python('numpy-exposure.py', { paths: 30_000, dates: DATES });
  if (!theirs) yield { ...usual, note: 'NumPy and SciPy are not installed' };
  else {
    const note = `${usual.note}; CVAs ${requireAgreement(cva.value, theirs.cva, 6 * cva.standardError)}`;
    yield { ...usual, baseline: { name: `NumPy ${theirs.version}`, time: theirs.time }, note };
  }
  yield { ...(await rowFor(300_000, 3)), baseline: { name: 'A tenth of the paths', time: usual.time } };
}

/** The same simulation with no Sobol points, which leaves antithetic pairs, and the time that it needs for the same error. */
function againstPairs(work: string, input: object): Row {
  const sobol = bookOf(book.schema.parse({ ...input, exposure: true, bands: false }));
  const schedule = Object.assign(Object.create(sobol.schedule), { knots: [] });
  const [ours, pairs] = [sobol, { ...sobol, schedule }].map((own) => (seed = 1) => {
    const seeded = { ...own, simulation: { ...own.simulation, seed } };
    return measureOf(sumsOf(seeded, {}), 'cva', samplingOf(seeded));
  });
  const [time, theirs] = timeTogether(ours, pairs);
  const [error, theirError] = [ours, pairs].map((run) =>
    Math.sqrt(mean([1, 2, 3, 4, 5].map((seed) => run(seed).standardError ** 2))),
  );
  const gain = (theirError / error) * Math.sqrt(theirs / time);
  return {
    work: `CVA of ${work}, on Sobol paths`,
    time,
    baseline: { name: 'Antithetic pairs, to the same standard error', time: time * gain ** 2 },
    note: `standard error ${gain.toFixed(1)}× smaller at equal time; CVAs ${requireAgreement(ours().value, pairs().value, 5 * theirError)}`,
  };
}

async function large(
  work: string,
  trades: number,
  options: LargeBookOptions,
  more: object,
  tenth?: Row,
): Promise<Row> {
  using station = temporaryWorkstation(2);
  const run = (input) => station.call('jobs.run', { kind: 'book', input: { ...input, ...more } });
  await run(largeBook(200, options));
  const input = largeBook(trades, options);
  let presentation;
  const time = await medianOf(
    options.mixed || tenth ? 1 : 5,
    async () => ({ presentation } = await run(input)),
  );
  const errors = ['vanilla', 'digital', 'barrier.gap']
    .flatMap((kind) => figureIn(presentation, `revaluation.${kind}`)?.value ?? [])
    .map((error) => `${(100 * error).toPrecision(2)}%`)
    .join(', ');
  return {
    work: `${trades.toLocaleString('en-US')} trades, ${work}`,
    time,
    baseline: tenth && { name: 'A tenth of the trades', time: tenth.time },
    note: `${workersMemory()}${errors ? `; calls and puts, digitals and barriers revalued within ${errors}` : ''}`,
  };
}

export async function* rows(): AsyncIterable<Row> {
  yield* againstNumpy();
  yield againstPairs('a call less a put', { ...callLessPut(5000), simulation: {} });
  const options = largeBook(200, { mixed: true, underlyings: 10, counterparties: 2 });
  const independent = options.counterparties.map((party) => ({ ...party, correlation: 0 }));
  yield againstPairs('200 bought and sold options on 10 stocks', { ...options, counterparties: independent });
  yield againstPairs('the same with wrong-way risk', options);
  for (const [work, mixed] of [
    ['values and bounds', false],
    ['with exposure and bands', true],
  ] as const) {
    const usual = await large(work, 10_000, { mixed }, { exposure: mixed });
    yield usual;
    yield await large(work, 100_000, { mixed }, { exposure: mixed }, usual);
  }
  yield await large('with CVA sensitivities', 10_000, { mixed: true }, { sensitivities: true });
  yield await large(
    'of every type, on GARCH paths',
    10_000,
    { mixed: true, garch: true },
    { exposure: true },
  );
}
