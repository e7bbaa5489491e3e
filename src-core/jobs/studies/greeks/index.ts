import { FACTORS, type Factor } from '../../../market/shock.ts';
import { group, job, text } from '../../framework/fields.ts';
import { defineJob, type JobKind } from '../../framework/job-kind.ts';
import {
  chosenFigure,
  FIGURE_NOTES,
  figureIn,
  kindOf,
  orRefusal,
  passedOn,
  price,
  shocked,
  studyMethod,
  type KeyedFigure,
} from '../inner-job.ts';
import { Refusal } from '../../../errors.ts';
import { GREEKS, present, type GreeksResult } from './present.ts';

const MOVES = (Object.keys(FACTORS) as Factor[]).flatMap((factor) =>
  [-1, 1].map((side) => ({ factor, side })),
);

/** How far a factor moved and the figures there, or why there are none. */
type End = { reached: number; figures: KeyedFigure[] } | string;

/** An end that cannot be priced gives way to today's value, which makes the difference one-sided. */
function difference(
  name: keyof typeof GREEKS,
  base: KeyedFigure[],
  ends: End[],
): GreeksResult['greeks'][number] {
  const { size, isSecond } = { isSecond: false, ...GREEKS[name] };
  const [down, up] = ends.map((end) => (typeof end === 'string' ? { reached: 0, figures: base } : end));
  const width = (up.reached - down.reached) / size;
  const reason = ends.find((end) => typeof end === 'string') ?? 'The model cannot move it.';
  if (width < (isSecond ? 1.5 : 0.1)) return { name, changes: null, reason };
  const changes = base.map(({ key, value, accuracy = 0 }) => {
    const [low, high] = [down, up].map(({ figures }) => figureIn(figures, key));
    if (!low || !high) return null;
    const error = (low.accuracy ?? 0) + (high.accuracy ?? 0) + 1e-14 * Math.abs(Number(value));
    return isSecond
      ? { value: high.value - 2 * Number(value) + low.value, accuracy: error + 2 * accuracy }
      : { value: (high.value - low.value) / width, accuracy: error / width };
  });
  return { name, changes, reason: null };
}

export const greeks = (pricers: JobKind[]) =>
  defineJob({
    kind: 'greeks',
    title: 'Greeks',
    section: 'study',
    purpose: 'Gives delta, gamma, vega, rho, CS01 and correlation risk in market terms, for any pricing job.',
    method: studyMethod({
      use: 'To hedge a price, or to compare its risks across models whose parameters differ.',
      assumptions: [
        'Each is half the difference between a move up and a move down of the stated size. Where only one can be priced, it is the change for that one.',
        'Volatility is the at-the-money implied one, and the spread is the five-year one on the model’s own curve.',
      ],
      equations: ['delta = [V(S × 1.01) − V(S × 0.99)] / 2', 'gamma = V(S × 1.01) − 2V(S) + V(S × 0.99)'],
    }),
    schema: group(
      { label: 'Greeks' },
      { figure: text(FIGURE_NOTES).optional(), job: job({ label: 'Job' }, pricers) },
    ),
    example: { job: { kind: pricers[0].kind, input: pricers[0].example } },
    split: {
      stage: 'Shocking the market',
      count: () => MOVES.length,
      run(input, index, context): End {
        const { factor, side } = MOVES[index];
        const kind = kindOf(input.job, pricers);
        const { size } = Object.values(GREEKS).filter((greek) => greek.factor === factor)[0];
        const end = orRefusal(() => {
          const moved = shocked(kind, input.job.input, factor, side * size);
          return typeof moved === 'string'
            ? moved
            : { reached: moved.reached, figures: price(kind, moved.state, context).figures };
        });
        return end instanceof Refusal ? end.message : end;
      },
    },
    run(input, context, ends): GreeksResult {
      const priced = price(kindOf(input.job, pricers), input.job.input, context);
      for (const caveat of priced.caveats) context.warn(passedOn(caveat));
      const base = priced.figures.filter((figure) => figure.value !== null);
      if (base.length === 0) throw new Refusal('The job has no answer as given, so it has no Greeks.', 'job');
      return {
        figures: base.map(({ key, label, unit = 'number', value, accuracy = 0 }) => ({
          key,
          label,
          unit,
          accuracy,
          value: Number(value),
        })),
        chosen: chosenFigure(base, input.figure, kindOf(input.job, pricers)),
        greeks: (Object.keys(GREEKS) as (keyof typeof GREEKS)[]).map((name) =>
          difference(
            name,
            base,
            ends.filter((_, index) => MOVES[index].factor === GREEKS[name].factor),
          ),
        ),
      };
    },
    present,
    name: ({ figures, chosen }) => `Greeks of the ${figures[chosen].label.toLowerCase()}`,
  });
