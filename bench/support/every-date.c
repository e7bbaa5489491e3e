/*
 * The hybrid model's adjustment to a call, by the method of test/support/plain-sum.ts: every default date, and at each
 * a full rectangle of Fourier nodes. It reads the numbers of `struct model` in order, and prints the adjustment and the
 * milliseconds that it took.
 */
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define MOST_NODES 2000

typedef double complex number;
struct garch { double omega, alpha, beta, gamma, variance; };
struct price { double beta; struct garch garch; };
struct model {
  struct garch market;
  struct price stock, assets;
  double initial, omega, persistence, market_loading, own_loading;
  double spot, strike, leverage, recovery, rate_per_step, steps, tolerance;
};
/* E[exp(Σ (u √h z − ½ v h + c z²))] = exp(a + b h). */
struct lane { number u, v, a, b; };
struct node { number exponent, weight; };

static struct lane with(struct lane lane, number exponent, double loading) {
  lane.u += loading * exponent;
  lane.v += loading * loading * exponent;
  return lane;
}

/* Equation A.1, with c = −loading × weights[k] at the k-th step back. A logarithm is taken only as the phase needs. */
static struct lane step_back(struct lane lane, struct garch g, int steps, double loading, const double *weights) {
  const double decay = g.beta + g.alpha * g.gamma * g.gamma, tilt = 2 * g.alpha * g.gamma;
  double b_re = creal(lane.b), b_im = cimag(lane.b), sum_re = 0, sum_im = 0, p_re = 1, p_im = 0, turn = 0;
  for (int k = 0; k < steps; k++) {
    const double d_re = 1 + (weights ? 2 * loading * weights[k] : 0) - 2 * g.alpha * b_re, d_im = -2 * g.alpha * b_im;
    if (!(d_re > 0)) return (struct lane){.a = NAN};
    const double n_re = creal(lane.u) - tilt * b_re, n_im = cimag(lane.u) - tilt * b_im;
    const double s_re = n_re * n_re - n_im * n_im, s_im = 2 * n_re * n_im, half = 0.5 / (d_re * d_re + d_im * d_im);
    sum_re += b_re;
    sum_im += b_im;
    b_re = decay * b_re - 0.5 * creal(lane.v) + (s_re * d_re + s_im * d_im) * half;
    b_im = decay * b_im - 0.5 * cimag(lane.v) + (s_im * d_re - s_re * d_im) * half;
    const double distance = fabs(d_im) + fabs(d_re - 1);
    if ((turn += distance) > 2) {
      lane.a -= 0.25 * log(p_re * p_re + p_im * p_im) + 0.5 * I * atan2(p_im, p_re);
      p_re = 1, p_im = 0, turn = distance;
    }
    const double next = p_re * d_re - p_im * d_im;
    p_im = p_re * d_im + p_im * d_re;
    p_re = next;
  }
  lane.a += g.omega * (sum_re + I * sum_im) - 0.25 * log(p_re * p_re + p_im * p_im) - 0.5 * I * atan2(p_im, p_re);
  lane.b = b_re + I * b_im;
  return lane;
}

static number log_after(struct lane lane, struct garch g, int steps, double loading, const double *weights) {
  lane = step_back(lane, g, steps, loading, weights);
  return lane.a + lane.b * g.variance;
}

static const struct lane NONE;

/* From a kink to the farther end of the range of a log price, by Chernoff's bound, also weighted by another price. */
static double reach_of(struct garch market, struct price price, double other, int steps, double kink, double tail) {
  double low = -INFINITY, high = INFINITY;
  for (double size = 1; size < 1000; size *= 1.35) {
    for (int sign = -1; sign <= 1; sign += 2) {
      const struct lane shared = with(NONE, sign * size, price.beta);
      const double plain = creal(log_after(shared, market, steps, 0, NULL));
      const double weighted = creal(log_after(with(shared, 1, other), market, steps, 0, NULL));
      const double own = creal(log_after(with(NONE, sign * size, 1), price.garch, steps, 0, NULL));
      const double edge = (own + (plain > weighted || isnan(plain) ? plain : weighted) - log(tail)) / (sign * size);
      if (sign < 0 && edge > low) low = edge;
      if (sign > 0 && edge < high) high = edge;
    }
  }
  return fmax(kink - low, high - kink);
}

/* The nodes of (1 − a eᶻ) 1{z < 0}, for as long as the price's own factor leaves them above the tolerance. */
static int nodes_of(struct node *nodes, struct garch own, int steps, double kink, double reach, double a, double tolerance) {
  nodes[0] = (struct node){0, 0.5};
  nodes[1] = (struct node){1, -a / (exp(kink) + exp(kink + reach))};
  for (int count = 2; count < MOST_NODES; count++) {
    const number exponent = I * (2 * count - 3) * M_PI / reach;
    nodes[count] = (struct node){exponent, (-1 / exponent - a / (1 - exponent)) * cexp(-exponent * kink) / reach};
    const double size = cabs(nodes[count].weight * cexp(log_after(with(NONE, exponent, 1), own, steps, 0, NULL)));
    if (size * count < tolerance) return count;
  }
  exit(1);
}

static double adjustment(struct model m) {
  const int steps = m.steps;
  static struct node rows[MOST_NODES], columns[2 * MOST_NODES];
  static number row_logs[MOST_NODES];
  static struct lane after[MOST_NODES];
  double weights[steps + 2], sure[steps + 1], earlier = 0;
  weights[0] = weights[1] = sure[0] = 0;
  for (int n = 1; n <= steps; n++) {
    earlier += weights[n];
    weights[n + 1] = 1 + m.persistence * weights[n];
    sure[n] = -m.initial * weights[n + 1] - m.omega * earlier;
  }
  const double chance = -expm1(sure[steps] - (m.market_loading + m.own_loading) * earlier);
  const double tolerance = m.tolerance / fmax(chance, 0.01) / 8;
  const double forward = m.spot * exp(m.rate_per_step * steps), strike_kink = log(m.strike / forward);
  const double stock_reach = reach_of(m.market, m.stock, 0, steps, strike_kink, tolerance);
  const int row_count = nodes_of(rows, m.stock.garch, steps, strike_kink, stock_reach, 1, tolerance);
  for (int row = 0; row < row_count; row++) {
    /* The put is K(1 − eᶻ)⁺, the call adds S − K, and a harmonic stands for its conjugate too. */
    rows[row].weight = rows[row].weight * m.strike * (row < 2 ? 1 : 2) + (row == 0 ? -m.strike : row == 1 ? forward : 0);
    row_logs[row] = log_after(with(NONE, rows[row].exponent, 1), m.stock.garch, steps, 0, NULL);
    after[row] = with(NONE, rows[row].exponent, m.stock.beta);
  }

  double total = 0;
  for (int step = steps; step >= 1; step--) {
    const double kink = log(m.leverage) - m.rate_per_step * step;
    const double reach = reach_of(m.market, m.assets, m.stock.beta, step, kink, tolerance);
    int count = nodes_of(columns, m.assets.garch, step, kink, reach, m.recovery, tolerance);
    for (int half = count, column = 2; column < half; column++)
      columns[count++] = (struct node){conj(columns[column].exponent), conj(columns[column].weight)};
    /* Survival to the step before the date, less survival through it. */
    for (int through = 0; through <= 1; through++) {
      for (int column = 0; column < count; column++) {
        const number exponent = columns[column].exponent;
        const number own = log_after(with(NONE, exponent, 1), m.assets.garch, step, m.own_loading, weights + through);
        for (int row = 0; row < row_count; row++) {
          const struct lane lane = with(after[row], exponent, m.assets.beta);
          const number shared = log_after(lane, m.market, step, m.market_loading, weights + through);
          const number term = cexp(sure[step - 1 + through] + row_logs[row] + own + shared);
          total += (through ? -1 : 1) * creal(rows[row].weight * columns[column].weight * term);
        }
      }
    }
    for (int row = 0; row < row_count; row++) after[row] = step_back(after[row], m.market, 1, 0, NULL);
  }
  return total * exp(-m.rate_per_step * steps);
}

int main(void) {
  union { struct model model; double numbers[sizeof(struct model) / sizeof(double)]; } input;
  for (size_t i = 0; i < sizeof input / sizeof(double); i++)
    if (scanf("%lf", &input.numbers[i]) != 1) return 1;
  const clock_t start = clock();
  const double value = adjustment(input.model);
  printf("%.17g %g\n", value, 1000.0 * (clock() - start) / CLOCKS_PER_SEC);
}
