/** The tests of one fit. */
import { student } from '../../numerics/student.ts';
import * as tests from './diagnostics.ts';
import type { ChiSquaredTest } from './diagnostics.ts';
import { symmetricLogLikelihood, type VarianceFit } from './fit.ts';
import type { Specification } from './model.ts';

const LAGS_DRAWN = 20;

/** A test is null where it cannot be had. */
export interface ResidualTests {
  ljungBox: ChiSquaredTest;
  ljungBoxSquares: ChiSquaredTest;
  archLm: ChiSquaredTest | null;
  signBias: ChiSquaredTest | null;
  /** With Student's shocks, of each residual's normal score, so that it tests the distribution that was fitted. */
  jarqueBera: ReturnType<typeof tests.jarqueBera>;
  /** From lag 1. */
  autocorrelations: { residuals: number[]; squares: number[] };
}

export interface Diagnostics<Stamp> extends ResidualTests {
  /** The likelihood ratio against γ = 0. */
  leverage: ChiSquaredTest | null;
  largestShock: { date: Stamp; size: number };
}

export function residualTests({ residuals, parameters }: VarianceFit, lags: number): ResidualTests {
  const { degreesOfFreedom } = parameters;
  const [plain, squares] = [residuals, tests.squares(residuals)].map((values) =>
    tests.autocorrelations(values, Math.max(lags, LAGS_DRAWN)),
  );
  return {
    ljungBox: tests.ljungBox(plain.slice(0, lags), residuals.length),
    ljungBoxSquares: tests.ljungBox(squares.slice(0, lags), residuals.length),
    archLm: tests.archLm(residuals, lags),
    signBias: tests.signBias(residuals),
    jarqueBera: tests.jarqueBera(
      degreesOfFreedom ? residuals.map(student(degreesOfFreedom).normalScore) : residuals,
    ),
    autocorrelations: { residuals: plain, squares },
  };
}

export const fitsLeverage = ({ model, fixed = {} }: Pick<Specification, 'model'> & Partial<Specification>) =>
  model !== 'garch' && fixed.gamma === undefined && !(model === 'heston-nandi' && fixed.alpha === 0);

/** `stamps` has one entry for each return. */
export function diagnose<Stamp>(fit: VarianceFit, stamps: Stamp[], lags: number): Diagnostics<Stamp> {
  const { residuals } = fit;
  const symmetric = fitsLeverage(fit) ? symmetricLogLikelihood(fit) : null;
  let largest = 0;
  for (let t = 1; t < residuals.length; t++)
    if (Math.abs(residuals[t]) > Math.abs(residuals[largest])) largest = t;
  return {
    leverage: symmetric === null ? null : tests.chiSquaredTest(2 * (fit.logLikelihood - symmetric), 1),
    ...residualTests(fit, lags),
    largestShock: { date: stamps[largest], size: residuals[largest] },
  };
}
