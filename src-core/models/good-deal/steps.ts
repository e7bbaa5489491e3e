/** A value that holds until a time in years. */
export interface Step {
  until: number;
  value: number;
}

/** A constant, or steps in any order. The last step carries on. */
export type Stepped = number | Step[];

/** The value just after `time`. */
export function steppedAt(stepped: Stepped, time: number): number {
  if (typeof stepped === 'number') return stepped;
  let [holding, last]: [Step | null, Step] = [null, stepped[0]];
  for (const step of stepped) {
    if (step.until > last.until) last = step;
    if (step.until > time && (!holding || step.until < holding.until)) holding = step;
  }
  return (holding ?? last).value;
}

/** The times at which the value may jump. */
export function jumpsOf(stepped: Stepped): number[] {
  return typeof stepped === 'number' ? [] : stepped.map((step) => step.until);
}

export function mapStepped(stepped: Stepped, change: (value: number) => number): Stepped {
  if (typeof stepped === 'number') return change(stepped);
  return stepped.map(({ until, value }) => ({ until, value: change(value) }));
}

/** `from`, the distinct `times` between the two ends in ascending order, and `to`. */
export function partition(from: number, to: number, times: number[]): number[] {
  const inside = times.filter((time) => time > from && time < to);
  return inside.length === 0 ? [from, to] : [from, ...[...new Set(inside)].sort((a, b) => a - b), to];
}

export interface TimeStep<Span> {
  span: Span;
  length: number;
}

/**
 * Steps from maturity back to today, even in √(time to maturity), so that they are short where a payoff is still
 * rough. None crosses the end of a span. There are about `count`, and each is then cut into `cuts`.
 */
export function stepsBack<Span extends { length: number }>(
  spans: Span[],
  count: number,
  cuts: number,
): TimeStep<Span>[] {
  const whole = Math.sqrt(spans.reduce((total, span) => total + span.length, 0));
  const steps: TimeStep<Span>[] = [];
  let elapsed = 0;
  for (const span of spans.toReversed()) {
    const from = Math.sqrt(elapsed);
    const width = Math.sqrt((elapsed += span.length)) - from;
    const parts = Math.max(Math.ceil((count * width) / whole - 1e-9), 1) * cuts;
    const stride = width / parts;
    for (let i = 0; i < parts; i++) steps.push({ span, length: stride * (2 * from + (2 * i + 1) * stride) });
  }
  return steps;
}
