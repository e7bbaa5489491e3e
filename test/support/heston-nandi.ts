/** The log of E[exp((½ + iν) x)] for x = Σ (b√h z − ½b²h), by the recursion as Heston and Nandi print it. */
function logMoment({ omega, alpha, beta, gamma, variance }, b, steps, nu) {
  let [aRe, aIm, bRe, bIm] = [0, 0, 0, 0];
  const [topRe, topIm] = [0.5 * ((b / 2 - gamma) ** 2 - (b * nu) ** 2), (b / 2 - gamma) * b * nu];
  const drift = b * gamma - (b * b) / 2;
  for (let step = 0; step < steps; step++) {
    const dRe = 1 - 2 * alpha * bRe;
    const dIm = -2 * alpha * bIm;
    const norm = dRe * dRe + dIm * dIm;
    aRe += omega * bRe - 0.25 * Math.log(norm);
    aIm += omega * bIm - 0.5 * Math.atan2(dIm, dRe);
    bRe = 0.5 * drift - 0.5 * gamma * gamma + beta * bRe + (topRe * dRe + topIm * dIm) / norm;
    bIm = nu * drift + beta * bIm + (topIm * dRe - topRe * dIm) / norm;
  }
  return [aRe + bRe * variance, aIm + bIm * variance];
}

/** The same for Merton's compensated jumps, at 252 steps a year. */
function logJumpMoment({ rate, mean, deviation }, b, steps, nu) {
  const [count, m, v] = [(rate * steps) / 252, b * mean, (b * deviation) ** 2];
  const [size, angle] = [Math.exp(m / 2 + (v * (0.25 - nu * nu)) / 2), nu * (m + v / 2)];
  const expected = Math.exp(m + v / 2) - 1;
  return [
    count * (size * Math.cos(angle) - 1 - expected / 2),
    count * (size * Math.sin(angle) - nu * expected),
  ];
}

/**
 * Heston-Nandi options by Lewis's integral along Re φ = ½. It shares no code with the series. Prices are undiscounted
 * calls on a forward of 1. `index` is one that the price loads on, with its `marketBeta`, besides its own `garch`.
 */
export function callsByQuadrature(garch, steps, strikes, index = {}) {
  const { marketBeta = 1, jumps } = index;
  const shared = [index.garch, index.secondGarch].filter(Boolean);
  // The integrand is analytic within ½ of the axis, so the trapezoidal rule errs by about exp(−π / spacing).
  const spacing = 0.1;
  const integrals = strikes.map(() => 0);
  for (let nu = spacing / 2, size = 1; size * nu > 1e-13 || nu < 1; nu += spacing) {
    const logs = [
      logMoment(garch, 1, steps, nu),
      ...shared.map((one) => logMoment(one, marketBeta, steps, nu)),
    ];
    if (jumps) logs.push(logJumpMoment(jumps, marketBeta, steps, nu));
    const [re, im] = [0, 1].map((part) => logs.reduce((total, log) => total + log[part], 0));
    size = Math.exp(re) / (nu * nu + 0.25);
    strikes.forEach((strike, at) => (integrals[at] += spacing * size * Math.cos(im - nu * Math.log(strike))));
  }
  return strikes.map((strike, at) => 1 - (Math.sqrt(strike) * integrals[at]) / Math.PI);
}
