import { orRefusal, Refusal } from '../../../errors.ts';
import { FACTORS, type Factor } from '../../../market/shock.ts';
import { greekOf, GREEKS, type GreekName, type ShockEnd } from '../../../risk/greeks.ts';
import { group, job, text } from '../../framework/fields.ts';
import { defineJob, type JobKind } from '../../framework/job-kind.ts';
import {
  FIGURE_NOTES,
  figureHeading,
  figureIn,
  kindOf,
  price,
  priceAsGiven,
  shocked,
  studyMethod,
  type KeyedFigure,
} from '../inner-job.ts';
import { present, type GreeksResult } from './present.ts';

const MOVES = (Object.keys(FACTORS) as Factor[]).flatMap((factor) =>
  [-1, 1].map((side) => ({ factor, side })),
);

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
      run(input, index, context): ShockEnd<KeyedFigure[]> {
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
      const base = priceAsGiven(input, pricers, context, 'it has no Greeks');
      const figures = base.figures.map((figure) => ({
        ...figureHeading(figure),
        value: Number(figure.value),
      }));
      const inOrder = (own: KeyedFigure[]) => figures.map(({ key }) => figureIn(own, key) ?? null);
      const read = ends.map((end) =>
        typeof end === 'string' ? end : { ...end, figures: inOrder(end.figures) },
      );
      const greeks = (Object.keys(GREEKS) as GreekName[]).map((name) =>
        greekOf(
          name,
          figures,
          read.filter((_, index) => MOVES[index].factor === GREEKS[name].factor),
        ),
      );
      return { figures, chosen: base.chosen, greeks };
    },
    present,
    name: ({ figures, chosen }) => `Greeks of the ${figures[chosen].label.toLowerCase()}`,
  });
