/** Time steps for the grids, over periods of constant parameters. The method is ours. */

interface TimeStep<Span> {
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
