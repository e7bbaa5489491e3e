/** The fits for names with no CDS, at a usual size and at ten times that. */
import { dayNumber, fromDayNumber } from '../src-core/market/dates.ts';
import { Random } from '../src-core/numerics/random.ts';
import { TRANSITIONS } from '../test/credit/support.ts';
import { runJob } from '../test/support/jobs.ts';
import { timeTogether, type Row } from './measure.ts';

const MARKET = { valuationDate: '2024-06-28', rate: 0.04 };
const RATINGS = ['A+', 'A', 'A-', 'BBB+', 'BBB', 'BBB-', 'BB+', 'BB'];
const random = new Random(1);

const bonds = (count: number) =>
  Array.from({ length: count }, (_, i) => ({
    maturity: fromDayNumber(dayNumber(MARKET.valuationDate) + Math.round((30 * 365 * (i + 1)) / count)),
    coupon: 0.05,
    yield: 0.05 + (0.01 * i) / count + 0.0005 * random.normal(),
  }));

const peers = (count: number) =>
  Array.from({ length: count }, (_, i) => {
    const peer = {
      name: `Peer ${i}`,
      rating: RATINGS[i % 8],
      sector: `Sector ${i % 11}`,
      region: `Region ${i % 5}`,
    };
    const spread = 0.004 * Math.exp(0.2 * (i % 8) + 0.3 * random.normal());
    return [1, 3, 5, 10].map((years) => ({
      ...peer,
      tenor: `${years}Y`,
      spread: spread * (years / 5) ** 0.3,
    }));
  }).flat();

const FITS: [string, string, number, (count: number) => object][] = [
  ['fit-bonds', 'bonds, smooth', 50, (count) => ({ bonds: bonds(count), method: 'smooth' })],
  ['fit-proxy', 'peers at 4 tenors', 500, (count) => ({ peers: peers(count), rating: 'BBB' })],
  [
    'fit-sharpe',
    'names at 4 tenors',
    500,
    (count) => ({ source: 'panel', peers: peers(count), transitions: TRANSITIONS }),
  ],
];

export function* rows(): Iterable<Row> {
  for (const [kind, what, count, inputOf] of FITS) {
    const inputs = [10 * count, count].map((size) => ({ ...MARKET, ...inputOf(size) }));
    const [time, usual] = timeTogether(...inputs.map((input) => () => runJob(kind, input)));
    yield {
      work: `\`${kind}\`, ${(10 * count).toLocaleString('en-US')} ${what}`,
      time,
      baseline: { name: 'A tenth as many', time: usual },
    };
  }
}
