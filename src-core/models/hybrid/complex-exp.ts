/** e^(log + i phase) from tables and short series, which is quicker than Math's three functions. The method is ours. */

const PER_UNIT = 8;
const [LEAST, MOST] = [-64, 16];
const SIZES = Float64Array.from({ length: PER_UNIT * (MOST - LEAST) + 1 }, (_, i) =>
  Math.exp(LEAST + i / PER_UNIT),
);

const ANGLES = 64;
const PER_RADIAN = ANGLES / (2 * Math.PI);
/** Past this, taking whole turns off a phase loses more than 1e-13. */
const LARGEST_PHASE = 500;
const COSINES = Float64Array.from({ length: ANGLES }, (_, i) => Math.cos(i / PER_RADIAN));
const SINES = Float64Array.from({ length: ANGLES }, (_, i) => Math.sin(i / PER_RADIAN));

export function exponentiate(
  logs: Float64Array,
  phases: Float64Array,
  count: number,
  re: Float64Array,
  im: Float64Array,
) {
  for (let i = 0; i < count; i++) {
    const log = logs[i];
    const phase = phases[i];
    if (!(log > LEAST && log < MOST && Math.abs(phase) < LARGEST_PHASE)) {
      re[i] = Math.exp(log) * Math.cos(phase);
      im[i] = Math.exp(log) * Math.sin(phase);
      continue;
    }
    const size = (PER_UNIT * (log - LEAST) + 0.5) | 0;
    const x = log - (LEAST + size / PER_UNIT);
    const xx = x * x;
    const even = 1 + xx * (1 / 2 + xx * (1 / 24 + xx * (1 / 720 + xx * (1 / 40_320))));
    const modulus = SIZES[size] * (even + x * (1 + xx * (1 / 6 + xx * (1 / 120 + xx * (1 / 5040)))));

    const angle = Math.floor(PER_RADIAN * phase + 0.5);
    const y = phase - angle * (1 / PER_RADIAN);
    const yy = y * y;
    const cos = modulus * (1 - yy * (1 / 2 - yy * (1 / 24 - yy * (1 / 720))));
    const sin = modulus * y * (1 - yy * (1 / 6 - yy * (1 / 120 - yy * (1 / 5040))));
    const place = angle & (ANGLES - 1);
    re[i] = COSINES[place] * cos - SINES[place] * sin;
    im[i] = SINES[place] * cos + COSINES[place] * sin;
  }
}
