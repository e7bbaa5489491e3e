/**
 * Mean-variance with constant coefficients and no limits. Both strategies depend on the stock through m and v alone.
 * Murgoci (2009), chapter 4, propositions 5.1 and 5.3.
 */
import { fundGrowth } from './constant-share.ts';
import {
  cashWealth,
  excessReturn,
  growthFrom,
  horizonSharpe,
  returnVariance,
  type Investor,
} from './investor.ts';
import type { WealthOutcome, Plan, Strategy } from './plan.ts';

/** Both strategies are simulated exactly, so this only sets the dates of the charts. */
const STEPS = 40;

/** `reward` is γ times the expected gain over cash, and also γ² times the variance. */
export function outcomeOf(
  investor: Investor,
  riskAversion: number,
  reward: number,
  strategy: Strategy,
): WealthOutcome {
  const gain = reward / riskAversion;
  return {
    stockAmount: strategy.holding(0, investor.wealth, 0),
    value: cashWealth(investor) + gain / 2,
    expectedWealth: cashWealth(investor) + gain,
    variance: gain / riskAversion,
    consumption: 0,
  };
}

function planOf(investor: Investor, riskAversion: number, reward: number, strategy: Strategy): Plan {
  return { outcome: outcomeOf(investor, riskAversion, reward, strategy), errors: null, levels: [], strategy };
}

/** How far wealth is below the pre-commitment target, which is `cash + (1 + reward) / γ` at the horizon. */
export function shortfallAt(
  investor: Investor,
  riskAversion: number,
  reward: number,
  time: number,
  wealth: number,
) {
  const banked = investor.wealth * Math.exp(investor.rate * time);
  return banked - wealth + (1 + reward) / riskAversion / growthFrom(investor, time);
}

/** Propositions 5.1 and 5.3 of the thesis: u = m / (γ v) × e^(−r(T − t)), whatever the wealth. */
export function equilibriumInClosedForm(investor: Investor, riskAversion: number): Plan {
  const finalAmount = excessReturn(investor) / (riskAversion * returnVariance(investor.stock));
  return planOf(investor, riskAversion, horizonSharpe(investor) ** 2, {
    steps: STEPS,
    holding: (step) => finalAmount / growthFrom(investor, (step * investor.horizon) / STEPS),
  });
}

/** The rule that is best as seen from today: hold m / v times the shortfall from a fixed target. */
export function precommitmentInClosedForm(investor: Investor, riskAversion: number): Plan {
  const reward = Math.expm1(horizonSharpe(investor) ** 2);
  const multiple = excessReturn(investor) / returnVariance(investor.stock);
  const years = investor.horizon / STEPS;
  const shortfall = (step: number, wealth: number) =>
    shortfallAt(investor, riskAversion, reward, step * years, wealth);
  return planOf(investor, riskAversion, reward, {
    steps: STEPS,
    holding: (step, wealth) => multiple * shortfall(step, wealth),
    advance: (step, wealth, move) =>
      shortfall(step + 1, 0) - shortfall(step, wealth) * fundGrowth(investor, -multiple, years, move),
  });
}
