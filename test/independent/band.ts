/** What the two good-deal pricers share, each checked by pricing afresh. */
import { changed, each, expectBetween, expectClose, headlineOf, moved } from './support.ts';

const PRICES = ['defaultFree', 'central', 'lower', 'upper'];

export function bandOf(kind, input) {
  const { defaultFree, complete, minimalMartingale, lower, upper } = headlineOf(kind, input);
  return { defaultFree, central: complete ?? minimalMartingale, lower, upper };
}

/** Each sensitivity's input, and the size of the move that it is quoted for. */
export const MARKET_MOVES = {
  volatility: ['stock.volatility', 0.01],
  rate: ['rate', 0.01],
  dividendYield: ['stock.dividendYield', 0.01],
  drift: ['stock.drift', 0.01],
  oneDay: ['option.maturity', -1 / 365],
  sharpeBound: ['sharpeBound', 0.1],
};

function expectSensitivity({ errors, ...found }, wanted, share) {
  expectClose(found, wanted, share, 1e-6);
  for (const name of PRICES) expectBetween(errors[name], 0, 0.01 * Math.abs(wanted[name]) + 1e-5);
}

export function expectSensitivities(kind, input, { sensitivities }, moves) {
  for (const [name, [path, size]] of Object.entries(moves)) {
    const [down, up] = [-0.5, 0.5].map((share) => bandOf(kind, moved(input, path, share * size)));
    expectSensitivity(
      sensitivities[name],
      each(PRICES, (price) => up[price] - down[price]),
      1e-3,
    );
  }
}

export function expectDeltaAndGamma(kind, input, { sensitivities }) {
  const step = 0.1;
  const [down, level, up] = [-step, 0, step].map((by) => bandOf(kind, moved(input, 'stock.spot', by)));
  expectSensitivity(
    sensitivities.delta,
    each(PRICES, (name) => (up[name] - down[name]) / (2 * step)),
    1e-3,
  );
  expectSensitivity(
    sensitivities.gamma,
    each(PRICES, (name) => (up[name] - 2 * level[name] + down[name]) / step ** 2),
    1e-3,
  );
}

export function expectCurves(
  kind,
  input,
  { bySpot, bySharpeBound, errors, errorEstimate, years, sharpeBound, ...band },
) {
  for (const { spot, ...prices } of [bySpot[0], bySpot[13], bySpot.at(-1)])
    expectClose(prices, bandOf(kind, changed(input, 'stock.spot', spot)), 1e-4);
  expectBetween(input.stock.spot, 1.2 * bySpot[0].spot, bySpot.at(-1).spot / 1.2);
  for (const point of [bySharpeBound[3], bySharpeBound.at(-1)]) {
    const { lower, upper } = bandOf(kind, { ...input, sharpeBound: point.sharpeBound });
    expectClose(point, { lower, upper }, 1e-4);
  }
  expectClose(
    [years, sharpeBound, bySharpeBound[0].sharpeBound],
    [input.option.maturity, input.sharpeBound, band.stockSharpe],
  );
  expectClose(errorEstimate, Math.max(...Object.values(errors)), 1e-9, 0);
  for (const name of PRICES) expectBetween(errors[name], 0, 1e-4 * band.defaultFree);
}
