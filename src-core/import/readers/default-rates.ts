/** Cumulative default rates: a row or column of a rating table, or a single curve. */
import { Refusal } from '../../errors.ts';
import type { DefaultRate } from '../../market/data-set.ts';
import { quoted } from '../cells/cells.ts';
import type { Reader } from '../table/reader.ts';
import { headerText } from '../table/table.ts';
import { columnsOfType, surroundings, topicOf } from './term-topics.ts';
import { chooseCurve, gatherPoints, requireTerms, valuesByTenor } from './terms.ts';
import { readRates, type ReadQuantity } from '../table/units.ts';
import { mentions, type Topic } from '../cells/vocabulary.ts';

/** More than 1% of these default within a year or two, so a table that has them and stays below 1 is in decimals. */
const SPECULATIVE = /^(?:b[-+123]?|ccc.*|caa.*)$/i;

export function readDefaultRates(reader: Reader): DefaultRate[] {
  const layout = requireTerms(reader, '5Y and 1.6%');
  const all = columnsOfType(reader, layout, 'default-rates');
  const cumulative = all.filter(
    ({ label }) =>
      mentions(label, 'cumulative') || !(mentions(label, 'marginal') || mentions(label, 'annual')),
  );
  if (cumulative.length === 0 && all.length > 0) {
    throw new Refusal(
      `${all[0].name} is not a cumulative default rate. Give the share in default by each horizon.`,
    );
  }
  // Where the columns are bare horizons or ratings, only a title can say what they hold.
  const titles = cumulative.some(({ label }) => topicOf(label))
    ? []
    : surroundings(reader.table).slice(0, -1);
  const titled = (topic: Topic) => titles.find((title) => mentions(title, topic));
  const namesDefault = titles.some((title) => /default|ausfall|défaut/i.test(title));
  const hasBoth = new Set(cumulative.map((column) => mentions(headerText(column), 'survival'))).size > 1;
  const other = titled('marginal') ?? (namesDefault ? undefined : titled('recovery'));
  if (other && !titled('cumulative')) {
    throw new Refusal(
      `The table is headed ${quoted(other)}, so it holds no cumulative default rates. Give the share in default by each horizon.`,
    );
  }
  const defaults = cumulative.filter((column) => {
    const says = mentions(headerText(column), 'survival');
    return hasBoth ? !says : namesDefault || !(says || titled('survival'));
  });
  const columns = defaults.length > 0 ? defaults : cumulative;
  const { curves, rows, dateTaken } = gatherPoints(reader, layout, columns);
  const points = chooseCurve(reader, curves, dateTaken, 'ratings');

  const survives = defaults.length === 0;
  const inDecimals = survives || [...curves.keys()].some((name) => SPECULATIVE.test(name));
  const quantity: ReadQuantity = {
    role: survives ? 'survival probability' : 'default rate',
    bySize: (_, largest) => (largest > 100 ? null : largest > 1 ? 'percent' : inDecimals ? 'decimal' : null),
  };
  const rateAt = readRates(reader, columns, quantity, { rows });
  const rates = valuesByTenor(reader, points, rateAt).map(({ row, column, years, value }) => {
    if (value < 0 || value > 1) reader.refuse(row, column, 'is not a probability from 0 to 100%', 'unit');
    return { maturity: years, probability: survives ? Number((1 - value).toFixed(15)) : value };
  });
  if (rates.length === 0) throw new Refusal('No default rate has a horizon above zero.');
  const falling = rates.find((rate, i) => rate.probability < rates[i - 1]?.probability);
  if (falling) {
    reader.warn({
      code: 'falling-default-rate',
      message: `The default rate falls at ${falling.maturity} years, which a cumulative rate cannot do.`,
      remedy: 'Check the table.',
    });
  }
  return rates;
}
