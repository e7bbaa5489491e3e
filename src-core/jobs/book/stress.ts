import type { Caveat } from '../../errors.ts';
import { inWords } from '../../report/format.ts';
import type { Unit } from '../../report/presentation.ts';
import { SHOCK_TOLERANCE, type Moved } from '../../risk/dial.ts';
import { moveSpot } from '../../risk/shocks.ts';
import { bookOf, type Book } from './book.ts';
import { listed } from './names.ts';
import { spreadMoves, volatilityMoves } from './pricer.ts';
import type { BookScenario } from './result.ts';

/** The Sharpe ratios of the underlyings stay as they are, and so do the random numbers. */
export function stressed(
  { input, prices }: Book,
  scenario: BookScenario,
): { moved: Book; caveats: Caveat[] } {
  const { spreadRise, marketFall, volatilityRise } = input.shocks;
  const caveats: Caveat[] = [];
  const made = <Entry extends { name: string }>(
    moves: Moved<Entry>[],
    size: number,
    what: string,
    unit: Unit,
  ) => {
    const short = moves.filter(({ from, to }) => Math.abs(to - from - size) > SHOCK_TOLERANCE);
    const reached = short.map(({ state, from, to }) => `${state.name} by ${inWords(to - from, unit, 3)}`);
    if (short.length > 0)
      caveats.push({
        code: 'shock-short',
        about: scenario,
        message: `The model cannot move every ${what} by the ${inWords(size, unit)} of the stress test. It moves that of ${listed(reached)}.`,
      });
    return moves.map((move) => move.state);
  };
  const has = (part: BookScenario) => scenario === part || scenario === 'all';
  const moved = { ...input };
  if (has('spreads'))
    moved.counterparties = made(spreadMoves(moved, spreadRise), spreadRise, 'five-year spread', 'bp');
  if (has('volatility'))
    moved.underlyings = made(
      volatilityMoves(moved, volatilityRise),
      volatilityRise,
      'implied volatility',
      'percent',
    );
  if (has('markets'))
    moved.underlyings = moved.underlyings.map((terms) => moveSpot(terms, -marketFall).state);
  return { moved: bookOf(moved, prices), caveats };
}
