/*
 * One pass of the Heston-Nandi likelihood, as test/support/plain-likelihood.ts has it. It reads ω, α, β, γ, λ and then
 * the returns, and prints the log-likelihood and the milliseconds that a pass takes.
 */
#include <math.h>
#include <stdio.h>
#include <time.h>

#define MOST_RETURNS 100000
#define PASSES 2000

static double returns[MOST_RETURNS];

int main(void) {
  double omega, alpha, beta, gamma, lambda;
  int count = 0;
  if (scanf("%lf %lf %lf %lf %lf", &omega, &alpha, &beta, &gamma, &lambda) != 5) return 1;
  while (count < MOST_RETURNS && scanf("%lf", &returns[count]) == 1) count++;

  /* Volatile, so that the compiler cannot take one pass for all. */
  volatile double first = (omega + alpha) / (1 - beta - alpha * gamma * gamma), likelihood;
  const clock_t start = clock();
  for (int pass = 0; pass < PASSES; pass++) {
    double h = first, total = 0;
    for (int t = 0; t < count; t++) {
      const double deviation = sqrt(h), z = (returns[t] - lambda * h) / deviation, news = z - gamma * deviation;
      total -= 0.5 * (log(2 * M_PI * h) + z * z);
      h = omega + beta * h + alpha * news * news;
    }
    likelihood = total;
  }
  printf("%.17g %g\n", likelihood, 1000.0 * (clock() - start) / CLOCKS_PER_SEC / PASSES);
}
