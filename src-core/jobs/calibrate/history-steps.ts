/** The steps in a year of a history that is fitted. */
import { frequencyOf, TRADING_DAYS } from '../../calibration/garch/frequency.ts';
import type { IsoDate } from '../../market/dates.ts';
import { number } from '../framework/fields.ts';
import type { JobContext } from '../framework/job-kind.ts';

/** A given count this near the dates' own, in proportion, is the user's convention: 250 or 260 for 252. */
const SAME_CALENDAR = 0.06;

export const historyStepsField = number({
  label: 'Steps per year',
  unit: 'integer',
  role: 'time',
  plausible: [4, 366],
  advanced: true,
  help: 'Left empty, it comes from the dates: 252 for weekdays, 313 for six days a week, 365 for seven, 52 for weekly prices.',
})
  .min(1)
  .max(366)
  .optional();

/** `given`, or else what the dates show. Warns when the dates do not show 252, or disagree with `given`. */
export function historySteps(
  given: number | undefined,
  { dates, name }: { dates: IsoDate[]; name: string },
  context: Pick<JobContext, 'warn'>,
): number {
  const { stepsPerYear, name: calendar } = frequencyOf(dates);
  const seen = `${name}: the prices are ${calendar}`;
  if (given === undefined && stepsPerYear !== TRADING_DAYS) {
    context.warn({
      code: 'steps-from-dates',
      about: 'stepsPerYear',
      message: `${seen}, so a year is taken as ${stepsPerYear} steps, not ${TRADING_DAYS}.`,
      remedy: 'Set the steps per year to use another count.',
    });
  }
  if (given !== undefined && Math.abs(given / stepsPerYear - 1) > SAME_CALENDAR) {
    context.warn({
      code: 'steps-differ-from-dates',
      about: 'stepsPerYear',
      message: `${seen}, about ${stepsPerYear} a year, but the steps per year are set to ${given}. Annual figures use ${given}.`,
      remedy: 'Leave the steps per year empty to take them from the dates.',
    });
  }
  return given ?? stepsPerYear;
}
