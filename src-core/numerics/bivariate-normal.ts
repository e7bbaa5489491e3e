/** The bivariate normal distribution by Genz's method (2004), with an absolute error of about 1e-15. */
import { clamp } from './grids.ts';
import { normalCdf } from './normal.ts';
import { gaussLegendre } from './quadrature.ts';

const [SHORT_RULE, MIDDLE_RULE, LONG_RULE] = [6, 12, 20].map(gaussLegendre);

/** From here on it is better to integrate back from perfect correlation than forward from none. */
const STRONG_CORRELATION = 0.925;

/** Beyond this many deviations a normal tail is below the smallest double. */
const FAR = 38.5;

/** P(X ≤ x, Y ≤ y) at perfect correlation less the same at this strong positive one. */
function shortfallFromPerfect(x: number, y: number, correlation: number): number {
  const spreadSquared = (1 - correlation) * (1 + correlation);
  if (spreadSquared <= 0) return 0;
  const spread = Math.sqrt(spreadSquared);
  const product = x * y;
  const gap = Math.abs(x - y);
  const gapSquared = gap * gap;
  if (product < -200) return 0;
  // The integrand is a steep exponential times a smooth part. Three Taylor terms of that part integrate exactly.
  const c = (4 - product) / 8;
  const d = (12 - product) / 16;
  const series = 1 - (d * gapSquared) / 5;
  let total =
    spread *
      Math.exp(-(gapSquared / spreadSquared + product) / 2) *
      (1 - (c * (gapSquared - spreadSquared) * series) / 3 + (c * d * spreadSquared ** 2) / 5) -
    Math.exp(-product / 2) *
      Math.sqrt(2 * Math.PI) *
      normalCdf(-gap / spread) *
      gap *
      (1 - (c * gapSquared * series) / 3);
  const { nodes, weights } = LONG_RULE;
  for (let i = 0; i < nodes.length; i++) {
    const uSquared = ((spread * (nodes[i] + 1)) / 2) ** 2;
    const exponent = -(gapSquared / uSquared + product) / 2;
    if (exponent < -100) continue;
    const r = Math.sqrt(1 - uSquared);
    const smooth = Math.exp((-product * (1 - r)) / (2 * (1 + r))) / r;
    total +=
      (spread / 2) * weights[i] * Math.exp(exponent) * (smooth - 1 - c * uSquared * (1 + d * uSquared));
  }
  return total / (2 * Math.PI);
}

/** Two standard normal variables with one correlation. Making it once saves most of the cost of each probability. */
export class BivariateNormal {
  readonly correlation: number;
  /** For each node of the integral over θ up to asin ρ: sin θ / cos² θ, 1 / (2 cos² θ) and the weight. */
  private readonly terms: number[] = [];

  constructor(correlation: number) {
    this.correlation = clamp(correlation, -1, 1);
    const size = Math.abs(correlation);
    if (size === 0 || size >= STRONG_CORRELATION) return;
    const { nodes, weights } = size < 0.3 ? SHORT_RULE : size < 0.75 ? MIDDLE_RULE : LONG_RULE;
    const angle = Math.asin(correlation);
    for (let i = 0; i < nodes.length; i++) {
      const sine = Math.sin((angle * (nodes[i] + 1)) / 2);
      const secantSquared = 1 / (1 - sine * sine);
      this.terms.push(sine * secantSquared, secantSquared / 2, (weights[i] * angle) / (4 * Math.PI));
    }
  }

  /** P(X ≤ x, Y ≤ y). Either limit may be infinite. Pass N(x) and N(y) where they are already known. */
  cdf(x: number, y: number, belowX = normalCdf(x), belowY = normalCdf(y)): number {
    const most = Math.min(belowX, belowY);
    if (Math.abs(x) > FAR || Math.abs(y) > FAR) return most;
    const { correlation, terms } = this;
    let probability = belowX * belowY;
    if (correlation >= STRONG_CORRELATION) probability = most - shortfallFromPerfect(x, y, correlation);
    else if (correlation <= -STRONG_CORRELATION) {
      const overlap = x < y ? belowX - normalCdf(-y) : belowY - normalCdf(-x);
      probability = Math.max(overlap, 0) + shortfallFromPerfect(x, -y, -correlation);
    }
    const product = x * y;
    const squares = x * x + y * y;
    for (let i = 0; i < terms.length; i += 3)
      probability += terms[i + 2] * Math.exp(terms[i] * product - terms[i + 1] * squares);
    return clamp(probability, 0, most);
  }
}

/** P(X ≤ x, Y ≤ y) for standard normal variables with this correlation. */
export function bivariateNormalCdf(x: number, y: number, correlation: number): number {
  return new BivariateNormal(correlation).cdf(x, y);
}
