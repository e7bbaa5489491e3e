declare module 'optimization-js' {
  /** Runs until the gradient is below 1e-5, however long that takes. Use it only through lbfgs.ts. */
  export function minimize_L_BFGS(
    value: (x: number[]) => number,
    gradient: (x: number[]) => number[],
    start: number[],
  ): { argument: number[]; fncvalue: number };
}
