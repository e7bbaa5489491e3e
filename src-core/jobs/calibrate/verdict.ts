import type { Figure } from '../../report/presentation.ts';

/** What every fit says of its search. */
export interface Verdict<Bound extends string = string> {
  converged: boolean;
  activeBounds: Bound[];
}

/** `named` puts a bound in words. */
export const verdictFigures = <Bound extends string>(
  { converged, activeBounds }: Verdict<Bound>,
  named: (bound: Bound) => string = String,
): Figure[] => [
  { key: 'converged', label: 'Converged', value: converged ? 'Yes' : 'No' },
  { key: 'activeBounds', label: 'Active bounds', value: activeBounds.map(named).join(', ') || 'None' },
];
