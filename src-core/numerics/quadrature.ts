/** Nodes, ascending, and weights for an integral over [−1, 1]. */
export interface QuadratureRule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** The Legendre polynomial of this degree and its slope, by the three-term recurrence. */
function legendre(degree: number, x: number): { value: number; slope: number } {
  let previous = 1;
  let value = x;
  for (let n = 2; n <= degree; n++) {
    const next = ((2 * n - 1) * x * value - (n - 1) * previous) / n;
    previous = value;
    value = next;
  }
  return { value, slope: (degree * (previous - x * value)) / ((1 - x) * (1 + x)) };
}

/** Exact for polynomials of degree below 2 × `points`. It costs `points`² steps, so keep the rule. */
export function gaussLegendre(points: number): QuadratureRule {
  const nodes = new Array<number>(points).fill(0);
  const weights = new Array<number>(points).fill(0);
  for (let i = 0; i < points / 2; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (points + 0.5));
    for (let newtonStep = 0; newtonStep < 6; newtonStep++) {
      const { value, slope } = legendre(points, x);
      x -= value / slope;
    }
    nodes[i] = -x;
    nodes[points - 1 - i] = x;
    weights[i] = weights[points - 1 - i] = 2 / ((1 - x) * (1 + x) * legendre(points, x).slope ** 2);
  }
  return { nodes, weights };
}

/** One application of a rule, moved to [from, to]. */
export function applyRule(rule: QuadratureRule, f: (x: number) => number, from: number, to: number): number {
  const centre = (from + to) / 2;
  const halfWidth = (to - from) / 2;
  let total = 0;
  for (let i = 0; i < rule.nodes.length; i++)
    total += rule.weights[i] * f(centre + halfWidth * rule.nodes[i]);
  return total * halfWidth;
}

export interface Integral {
  value: number;
  /** An estimate of the absolute error. It exceeds the tolerance when that could not be met. */
  error: number;
}

const PANEL_RULE = gaussLegendre(12);
const MOST_PANELS = 400;

interface Panel {
  from: number;
  to: number;
  halves: [number, number];
  error: number;
}

function panelOf(f: (x: number) => number, from: number, to: number, whole: number): Panel {
  const middle = (from + to) / 2;
  const halves: Panel['halves'] = [
    applyRule(PANEL_RULE, f, from, middle),
    applyRule(PANEL_RULE, f, middle, to),
  ];
  return { from, to, halves, error: Math.abs(halves[0] + halves[1] - whole) };
}

/**
 * Adaptive Gauss-Legendre quadrature from the first of the finite, ascending `breaks` to the last: the worst panel
 * is halved until the absolute `tolerance` is met. Put a break at each kink, jump or narrow peak of `f`.
 */
export function integrate(f: (x: number) => number, breaks: readonly number[], tolerance = 1e-12): Integral {
  const panels = breaks
    .slice(1)
    .map((to, i) => panelOf(f, breaks[i], to, applyRule(PANEL_RULE, f, breaks[i], to)));
  for (;;) {
    let [value, error, worst] = [0, 0, 0];
    for (let i = 0; i < panels.length; i++) {
      value += panels[i].halves[0] + panels[i].halves[1];
      error += panels[i].error;
      if (panels[i].error > panels[worst].error) worst = i;
    }
    const attainable = Math.max(tolerance, 4 * Number.EPSILON * Math.abs(value));
    if (!(error > attainable) || panels.length >= breaks.length + MOST_PANELS) return { value, error };
    const { from, to, halves } = panels[worst];
    const middle = (from + to) / 2;
    panels[worst] = panelOf(f, from, middle, halves[0]);
    panels.push(panelOf(f, middle, to, halves[1]));
  }
}
