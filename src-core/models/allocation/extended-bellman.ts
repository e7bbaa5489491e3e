/**
 * The extended Bellman system of Björk and Murgoci (theorems 2.1 and 2.2 of the thesis's chapter 4), solved backwards.
 *
 * The self at each date and state picks one control, taking every later self's rule as given, to maximise
 *
 *   E[ Σₖ weight(y, k) × flow(k, Xₖ, uₖ) + terminal(y, X_T) ] + ofMoments(E X_T, Var X_T),
 *
 * where y is that self's viewpoint. Later selves have other viewpoints, so one value function is not enough: the
 * solver carries the expectation above for every viewpoint (the thesis's f and c), and the moments of X_T (its g).
 */
import { localMaximum, type SearchRange } from '../../numerics/local-maximum.ts';
import { PolynomialAxis } from '../../numerics/polynomial-axis.ts';

/** One way in which a step can turn out. */
export interface Branch {
  probability: number;
  /** Handed to `move`. */
  shock: number;
  /** The factor after the step. */
  factor: number;
}

export interface Utility {
  viewpoints: PolynomialAxis;
  viewpointOf(step: number, wealth: number): number;
  /** Viewpoints are measured from current wealth, so that each moves one for one with it. */
  relative?: boolean;
  terminal(viewpoint: number, wealth: number): number;
  running?: {
    flow(step: number, wealth: number, control: number): number;
    weight(viewpoint: number, step: number): number;
  };
}

export interface ControlProblem {
  steps: number;
  /** The controlled state, in any coordinate that suits the problem. */
  wealth: PolynomialAxis;
  /** A second state, which the control does not move. It starts at zero. */
  factor?: PolynomialAxis;
  start: number;
  branches(step: number, factor: number): Branch[];
  move(wealth: number, control: number, shock: number): number;
  controls(step: number, wealth: number): SearchRange;
  utility?: Utility;
  ofMoments?(mean: number, variance: number): number;
}

/** What a control leads to, when later selves follow the equilibrium. */
interface Prospect {
  mean: number;
  variance: number;
  /** The whole objective of the self who chooses. */
  objective: number;
}

export interface Equilibrium extends Prospect {
  /** The first self's choice. */
  control: number;
  controlAt(step: number, wealth: number, factor: number): number;
}

/** One date's functions of wealth. `utility` has a row of viewpoints for each node. */
interface Layer {
  mean: Float64Array;
  variance: Float64Array;
  utility: Float64Array;
}

const layerOf = (nodes: number, viewpoints: number): Layer => ({
  mean: new Float64Array(nodes),
  variance: new Float64Array(nodes),
  utility: new Float64Array(nodes * viewpoints),
});

/** The choice at one date and one value of the factor. */
class Stage {
  private readonly problem: ControlProblem;
  private readonly step: number;
  private readonly branches: Branch[];
  /** The next date's functions, at the factor that each branch leads to. */
  private readonly ahead: Layer[];

  constructor(problem: ControlProblem, step: number, factor: number, next: Layer) {
    this.problem = problem;
    this.step = step;
    this.branches = problem.branches(step, factor);
    this.ahead = this.branches.map((branch) => {
      if (!problem.factor) return next;
      const slice = layerOf(problem.wealth.nodes.length, problem.utility?.viewpoints.nodes.length ?? 0);
      problem.factor.locate(branch.factor);
      for (const key of ['mean', 'variance', 'utility'] as const)
        problem.factor.readRow(next[key], slice[key]);
      return slice;
    });
  }

  prospect(wealth: number, control: number): Prospect {
    const { problem, branches, ahead, step } = this;
    const { wealth: axis, utility } = problem;
    const viewpoint = utility ? utility.viewpointOf(step, wealth) : 0;
    // Means are summed as departures from the first branch's, so that their variance keeps its digits.
    let anchor = 0;
    let departure = 0;
    let square = 0;
    let objective = 0;
    for (let b = 0; b < branches.length; b++) {
      const { probability, shock } = branches[b];
      const after = problem.move(wealth, control, shock);
      axis.locate(after);
      const mean = axis.read(ahead[b].mean);
      if (b === 0) anchor = mean;
      departure += probability * (mean - anchor);
      square += probability * ((mean - anchor) ** 2 + axis.read(ahead[b].variance));
      if (!utility) continue;
      const { viewpoints } = utility;
      viewpoints.locate(utility.relative ? viewpoint + after - wealth : viewpoint);
      for (let k = 0; k < viewpoints.count; k++) {
        const seen = axis.read(ahead[b].utility, viewpoints.first + k, viewpoints.nodes.length);
        objective += probability * viewpoints.weights[k] * seen;
      }
    }
    const mean = anchor + departure;
    const variance = square - departure ** 2;
    if (utility?.running)
      objective += utility.running.weight(viewpoint, step) * utility.running.flow(step, wealth, control);
    if (problem.ofMoments) objective += problem.ofMoments(mean, variance);
    return { mean, variance, objective };
  }

  choose(wealth: number, guess: number): number {
    const range = this.problem.controls(this.step, wealth);
    return localMaximum((control) => this.prospect(wealth, control).objective, guess, range);
  }

  /** Fills `row` with how this choice looks from every viewpoint. `scratch` is as long as `row`. */
  appraise(
    utility: Utility,
    wealth: number,
    control: number,
    row: Float64Array,
    scratch: Float64Array,
  ): void {
    const { problem, branches, ahead, step } = this;
    const { viewpoints, running } = utility;
    const flow = running?.flow(step, wealth, control) ?? 0;
    for (let k = 0; k < row.length; k++)
      row[k] = running ? running.weight(viewpoints.nodes[k], step) * flow : 0;
    for (let b = 0; b < branches.length; b++) {
      const { probability, shock } = branches[b];
      const after = problem.move(wealth, control, shock);
      problem.wealth.locate(after);
      problem.wealth.readRow(ahead[b].utility, scratch);
      for (let k = 0; k < row.length; k++) {
        if (utility.relative) viewpoints.locate(viewpoints.nodes[k] + after - wealth);
        row[k] += probability * (utility.relative ? viewpoints.read(scratch) : scratch[k]);
      }
    }
  }
}

export const nodeCount = ({ wealth, factor }: ControlProblem) =>
  wealth.nodes.length * (factor?.nodes.length ?? 1);

function terminalLayer(problem: ControlProblem): Layer {
  const { wealth, utility } = problem;
  const views = utility?.viewpoints.nodes ?? [];
  const layer = layerOf(nodeCount(problem), views.length);
  for (let node = 0; node < layer.mean.length; node++) {
    const x = wealth.nodes[node % wealth.nodes.length];
    layer.mean[node] = x;
    if (utility)
      views.forEach((view, k) => (layer.utility[node * views.length + k] = utility.terminal(view, x)));
  }
  return layer;
}

export function solveEquilibrium(
  problem: ControlProblem,
  progress?: (fraction: number) => void,
): Equilibrium {
  const { steps, wealth, utility, start, factor = new PolynomialAxis([0]) } = problem;
  const width = wealth.nodes.length;
  const views = utility?.viewpoints.nodes.length ?? 0;
  const scratch = new Float64Array(views);
  const policy = Array.from({ length: steps }, () => new Float64Array(nodeCount(problem)));
  let [layer, next] = [terminalLayer(problem), layerOf(nodeCount(problem), views)];
  for (let step = steps - 1; step >= 0; step--) {
    progress?.(1 - (step + 1) / steps);
    [layer, next] = [next, layer];
    for (let j = 0; j < factor.nodes.length; j++) {
      const stage = new Stage(problem, step, factor.nodes[j], next);
      for (let i = 0, node = j * width; i < width; i++, node++) {
        const x = wealth.nodes[i];
        const control = stage.choose(x, step + 1 < steps ? policy[step + 1][node] : 0);
        const { mean, variance } = stage.prospect(x, control);
        policy[step][node] = control;
        layer.mean[node] = mean;
        layer.variance[node] = variance;
        if (utility)
          stage.appraise(
            utility,
            x,
            control,
            layer.utility.subarray(node * views, (node + 1) * views),
            scratch,
          );
      }
    }
  }

  function controlAt(step: number, x: number, factorValue: number): number {
    wealth.locate(x);
    factor.locate(factorValue);
    let control = 0;
    for (let k = 0; k < factor.count; k++)
      control += factor.weights[k] * wealth.read(policy[step], (factor.first + k) * width);
    return control;
  }

  // The start need not be a node, so the first self chooses afresh.
  const first = new Stage(problem, 0, 0, next);
  const control = first.choose(start, controlAt(0, start, 0));
  return { ...first.prospect(start, control), control, controlAt };
}
