/**
 * Heston-Nandi options by Lewis's integral along Re φ = ½, with the recursion as Heston and Nandi print it. It shares
 * no code with the series. Prices are undiscounted calls on a forward of 1.
 */
export function callsByQuadrature({ omega, alpha, beta, gamma, variance }, steps, strikes) {
  // The integrand is analytic within ½ of the axis, so the trapezoidal rule errs by about exp(−π / spacing).
  const spacing = 0.1;
  const integrals = strikes.map(() => 0);
  for (let nu = spacing / 2, size = 1; size * nu > 1e-13 || nu < 1; nu += spacing) {
    let [aRe, aIm, bRe, bIm] = [0, 0, 0, 0];
    const [topRe, topIm] = [0.5 * ((0.5 - gamma) ** 2 - nu * nu), (0.5 - gamma) * nu];
    for (let step = 0; step < steps; step++) {
      const dRe = 1 - 2 * alpha * bRe;
      const dIm = -2 * alpha * bIm;
      const norm = dRe * dRe + dIm * dIm;
      aRe += omega * bRe - 0.25 * Math.log(norm);
      aIm += omega * bIm - 0.5 * Math.atan2(dIm, dRe);
      bRe = 0.5 * (gamma - 0.5) - 0.5 * gamma * gamma + beta * bRe + (topRe * dRe + topIm * dIm) / norm;
      bIm = nu * (gamma - 0.5) + beta * bIm + (topIm * dRe - topRe * dIm) / norm;
    }
    size = Math.exp(aRe + bRe * variance) / (nu * nu + 0.25);
    strikes.forEach((strike, index) => {
      integrals[index] += spacing * size * Math.cos(aIm + bIm * variance - nu * Math.log(strike));
    });
  }
  return strikes.map((strike, index) => 1 - (Math.sqrt(strike) * integrals[index]) / Math.PI);
}
