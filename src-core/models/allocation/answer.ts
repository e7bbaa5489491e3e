/** The equilibrium of Murgoci (2009), theorems 2.1 and 2.2 of chapter 4, beside pre-commitment. */
import { Refusal } from '../../errors.ts';
import { equilibriumInClosedForm } from './closed-form.ts';
import {
  cashWealth,
  dependsOnPrice,
  excessReturn,
  growthFrom,
  hasLimits,
  horizonRisk,
  returnVariance,
  withinLimits,
  type Investor,
} from './investor.ts';
import type { Plan } from './plan.ts';
import type { GridProgress } from './refinement.ts';
import { inWords } from '../../report/format.ts';
import type { Monitor } from '../../numerics/monitor.ts';
import { investorOf, objectiveOf, type Objective } from './objectives.ts';
import type { AllocationResult, Figures } from './result.ts';
import type { Question } from './question.ts';
import { holdingByPrice, holdingByWealth, followStrategy } from './following.ts';

/** Relative errors above which a result carries a warning, and is not shown. */
const ROUGH = 0.02;
const UNSETTLED = 0.15;
/** Beyond this, squares and sums of the figures would overflow. */
const LARGEST_VARIANCE = 1e120;

function figuresOf(investor: Investor, { outcome, errors }: Plan): Figures {
  const stockAmount = withinLimits(investor.limits, outcome.stockAmount, investor.wealth);
  const standardDeviation = Math.sqrt(outcome.variance);
  return {
    ...outcome,
    stockAmount,
    stockShare: stockAmount / investor.wealth,
    standardDeviation,
    errors: errors && {
      ...errors,
      standardDeviation: Math.sqrt(outcome.variance + errors.variance) - standardDeviation,
    },
  };
}

/** The largest error, each as a share of its figure or of the risk taken. Infinite when a figure could not be had. */
function roughness(investor: Investor, figures: Figures): number {
  const { errors, stockAmount, standardDeviation, variance } = figures;
  if (!(variance < LARGEST_VARIANCE) || !Number.isFinite(figures.value + stockAmount)) return Infinity;
  if (!errors) return 0;
  const risk = standardDeviation + 1e-6 * investor.wealth;
  const worst = Math.max(
    errors.stockAmount / (Math.abs(stockAmount) + risk / horizonRisk(investor) / growthFrom(investor, 0)),
    errors.standardDeviation / risk,
    errors.expectedWealth / (Math.abs(figures.expectedWealth) + risk),
    errors.value / (Math.abs(figures.value) + risk),
    errors.consumption && errors.consumption / Math.abs(figures.consumption),
  );
  return Number.isNaN(worst) ? Infinity : worst;
}

function remedy({ solver }: Question): string {
  const finer = solver.grid === 'finest' ? 'Shorten' : 'Choose a finer grid (solver.grid), shorten';
  return `${finer} the horizon, or tighten the limits on the position.`;
}

function solve(investor: Investor, objective: Objective, input: Question, context: Monitor) {
  const plan = objective.equilibrium((done) =>
    context.progress(context.brief ? done : 0.4 * done, 'Solving'),
  );
  const figures = figuresOf(investor, plan);
  const error = roughness(investor, figures);
  if (error > UNSETTLED) {
    const what = Number.isFinite(error)
      ? `The grids still differ by ${inWords(error, 'percent', 2)}`
      : 'Wealth spreads too widely to compute';
    throw new Refusal(`${what}, so there is no answer to show. ${remedy(input)}`, 'horizon');
  }
  if (error > ROUGH)
    context.warn({
      code: 'accuracy-not-reached',
      about: 'solver.grid',
      message: `The grid leaves errors of up to ${inWords(error, 'percent', 2)}.`,
      remedy: remedy(input),
    });
  return { plan, figures };
}

function whyUncommitted({ stock, limits }: Investor, plan: Plan, input: Question): string {
  if (stock.meanReversion > 0 && !hasLimits(limits)) {
    return (
      'Against a mean-reverting price it takes ever larger positions, and its reward has no bound once mean ' +
      'reversion × horizon nears π/4. Set limits on the position, or shorten the horizon.'
    );
  }
  return `Its wealth spreads too widely to compute. ${plan.errors ? remedy(input) : 'Shorten the horizon.'}`;
}

function wantsComparisons(investor: Investor, { solver }: Question): boolean {
  if (solver.comparisons !== 'automatic') return solver.comparisons === 'always';
  return !(hasLimits(investor.limits) && dependsOnPrice(investor.stock));
}

/** The closed forms that show what the jumps, or the limits and the changing coefficients, do to the answer. */
function benchmarks(investor: Investor, { riskAversion }: Question) {
  if (riskAversion === undefined) return { withoutJumps: null, unrestricted: null };
  const { stock, limits } = investor;
  const plain = { ...investor, limits: {}, stock: { ...stock, elasticity: 0, meanReversion: 0 } };
  const solved = (simpler: Investor) => figuresOf(simpler, equilibriumInClosedForm(simpler, riskAversion));
  const restricted = hasLimits(limits) || dependsOnPrice(stock);
  return {
    withoutJumps:
      !restricted && stock.jumps.length > 0 ? solved({ ...plain, stock: { ...stock, jumps: [] } }) : null,
    unrestricted: restricted ? solved(plain) : null,
  };
}

export function allocate(input: Question, context: Monitor): AllocationResult {
  const investor = investorOf(input);
  const objective = objectiveOf(investor, input);
  const { plan, figures } = solve(investor, objective, input, context);
  const headline: AllocationResult = {
    engine: plan.errors ? 'grid' : 'closed-form',
    ...figures,
    stockUnits: input.stock.spot === undefined ? null : figures.stockAmount / input.stock.spot,
    cashWealth: cashWealth(investor),
    threshold: objective.threshold,
    excessReturn: excessReturn(investor),
    totalVolatility: Math.sqrt(returnVariance(investor.stock)),
    grids: plan.levels,
    precommitment: null,
    ...benchmarks(investor, input),
    frontier: null,
    simulation: null,
    holdingByWealth: null,
    holdingByPrice: null,
  };
  if (context.brief) return headline;

  const stage =
    (name: string, from: number, to: number): GridProgress =>
    (done) =>
      context.progress(from + (to - from) * done, name);
  const compares = wantsComparisons(investor, input);
  let committed = compares ? objective.precommitment(figures, stage('Pre-commitment', 0.4, 0.7)) : null;
  if (committed && roughness(investor, figuresOf(investor, committed)) > UNSETTLED) {
    context.warn({
      code: 'no-precommitment',
      about: 'horizon',
      message: `Pre-commitment is left out. ${whyUncommitted(investor, committed, input)}`,
    });
    committed = null;
  }
  const frontier = compares &&
    objective.frontier && {
      equilibrium: objective.frontier(figures, false, stage('Frontier', 0.7, 0.8)),
      precommitment: committed
        ? objective.frontier(committed.outcome, true, stage('Frontier', 0.8, 0.9))
        : [],
    };

  const follow = ({ strategy }: Plan, from: number) =>
    followStrategy(investor, strategy, input, objective.threshold, stage('Simulating', from, from + 0.05));
  const simulation = { equilibrium: follow(plan, 0.9), precommitment: committed && follow(committed, 0.95) };
  const strategies = { equilibrium: plan.strategy, precommitment: committed?.strategy };
  return {
    ...headline,
    precommitment: committed && figuresOf(investor, committed),
    frontier: frontier || null,
    simulation,
    holdingByWealth: plan.strategy.spending
      ? null
      : holdingByWealth(investor, strategies, simulation.equilibrium),
    holdingByPrice: dependsOnPrice(investor.stock) ? holdingByPrice(investor, strategies) : null,
  };
}
