/** One variance process's factor at a default date (Liang and Wang, proposition 2.1), at three grades of accuracy. */
import { longRunVariance, persistence, type Garch } from '../../volatility/heston-nandi/garch.ts';
import { Lanes } from '../../volatility/heston-nandi/lanes.ts';
import type { TriggerShocks } from './survival.ts';

/** Fewer steps than this cost less than the closed form. */
const LEAP_STEPS = 64;
/** Where one factor's shocks make more than this share of the trigger, a close value would seldom be enough. */
const LIGHT_SHARE = 0.03;

/** From the cheapest. Each is a method of `DatedFactor`. */
export const GRADES = ['rough', 'close', 'exact'] as const;
export type Grade = (typeof GRADES)[number];

/** The most lanes in one run. */
export const RUN_SIZE = 128;
const list = () => new Float64Array(RUN_SIZE);

/** Scratch space for a run of lanes. The caller sets their exponents, and then reads the lists. */
export class FactorRun {
  readonly lanes = new Lanes(RUN_SIZE);
  /** The log of the factor with survival to the step before the date, and an estimate of its error. */
  readonly log = list();
  readonly phase = list();
  readonly doubt = list();
  /** What surviving the date itself adds to the log and the phase, likewise. */
  readonly logChange = list();
  readonly turn = list();
  readonly changeDoubt = list();
}

const spare = new Lanes(RUN_SIZE);
const strays = list();
let tilted = new Float64Array(0);

/** The trigger reaches the factor only through its loading on z², whose mean the exponents hardly move. */
export class DatedFactor {
  private readonly garch: Garch;
  private readonly step: number;
  private readonly shocks: TriggerShocks | undefined;
  private readonly hazard: number;
  /** What the shocks add to the log of survival before the date, and at it, when the exponents are zero. */
  private readonly earlier: number;
  private readonly change: number;
  private readonly largestVariance: number;

  /** `hazard` is the chance of a trigger at `step`, for a name that has survived to it. */
  constructor(garch: Garch, step: number, hazard: number, shocks?: TriggerShocks) {
    this.garch = garch;
    this.step = step;
    this.shocks = shocks;
    this.hazard = hazard;
    this.earlier = shocks ? shocks.logs[step - 1] : 0;
    this.change = shocks ? shocks.logs[step] - this.earlier : 0;
    this.largestVariance =
      persistence(garch) < 1 ? Math.max(garch.variance, longRunVariance(garch)) : Infinity;
  }

  /** Takes the trigger's effect at exponents of zero, which leaves a recursion that has a closed form. */
  rough(run: FactorRun): void {
    const { garch, step, change } = this;
    const leaps = step >= LEAP_STEPS;
    const earlier = leaps ? this.earlier : 0;
    this.noteStrays(run);
    if (leaps) run.lanes.leapBack(garch, step, run.doubt);
    else run.lanes.stepBack(garch, step, this.shocks?.before);
    this.read(run, earlier);
    const { doubt, changeDoubt, lanes } = run;
    for (let lane = 0; lane < lanes.count; lane++) {
      doubt[lane] = leaps ? doubt[lane] - (earlier === 0 ? 0 : earlier * strays[lane]) : 0;
      changeDoubt[lane] = change === 0 ? 0 : -change * strays[lane];
    }
  }

  /**
   * Let X be the shocks' part in the intensity at the date, and q the hazard. To first order in X, weighting by the
   * chance of the trigger is weighting by exp(X (1 − q) / q), which one run of the recursion can do.
   */
  close(run: FactorRun): void {
    const { garch, step, shocks, hazard } = this;
    const share = -this.change / hazard;
    if (!shocks || !(share < LIGHT_SHARE)) return this.exact(run);
    const { before, through } = shocks;
    const tilt = (1 - hazard) / hazard;
    if (tilted.length < step) tilted = new Float64Array(before.length);
    for (let k = 0; k < step; k++) tilted[k] = before[k] + tilt * (before[k] - through[k]);
    const { lanes } = run;
    this.noteStrays(run);
    // One more lane, with exponents of zero, gives the mean of that weight.
    lanes.count++;
    lanes.stepBack(garch, step, tilted);
    this.read(run, this.earlier - lanes.logModulus(--lanes.count, garch.variance));
    const largest = Math.max(tilt * -before[2], tilt * (before[step - 1] - through[step - 1]));
    for (let lane = 0; lane < lanes.count; lane++) {
      const firstOrder = share * strays[lane];
      run.doubt[lane] = firstOrder * (2 * firstOrder + 4 * largest);
      run.changeDoubt[lane] = 0;
    }
  }

  exact(run: FactorRun): void {
    const { garch, step, shocks } = this;
    const { lanes } = run;
    const through = shocks ? spare : lanes;
    if (shocks) lanes.copy(spare).stepBack(garch, step, shocks.through);
    lanes.stepBack(garch, step, shocks?.before);
    for (let lane = 0; lane < lanes.count; lane++) {
      run.log[lane] = lanes.logModulus(lane, garch.variance);
      run.phase[lane] = lanes.phase(lane, garch.variance);
      run.logChange[lane] = through.logModulus(lane, garch.variance) - run.log[lane];
      run.turn[lane] = through.phase(lane, garch.variance) - run.phase[lane];
      run.doubt[lane] = run.changeDoubt[lane] = 0;
    }
  }

  private noteStrays({ lanes }: FactorRun): void {
    for (let lane = 0; lane < lanes.count; lane++) strays[lane] = 0;
    if (this.shocks) lanes.raiseStrays(this.garch, this.largestVariance, strays);
  }

  /** With the change at exponents of zero. `strays` is left with the larger of the recursion's two ends. */
  private read({ lanes, log, phase, logChange, turn }: FactorRun, added: number): void {
    const { change, garch } = this;
    const { variance } = garch;
    for (let lane = 0; lane < lanes.count; lane++) {
      log[lane] = lanes.logModulus(lane, variance) + added;
      phase[lane] = lanes.phase(lane, variance);
      logChange[lane] = change;
      turn[lane] = 0;
    }
    if (this.shocks) lanes.raiseStrays(garch, this.largestVariance, strays);
  }
}
