// AssemblyScript: the cost of Heston-Nandi with normal shocks, with its derivatives two to a vector. Its plain twin is
// `traceHestonNandi` followed by `costOfTrace` and `informationOfTrace`.

const LARGE: f64 = 3.273390607896142e150; // 2^500
const SMALL: f64 = 3.054936363499605e-151;

// The answer, in bytes from its start: twice the gradient, the sums that make the cost, and the information.
const LAMBDA = 48;
const SQUARES = 56;
const PRODUCT = 64;
const RESCALINGS = 72;
const ON_RETURN = 80;
const ON_LAMBDA = 88;
const INFORMATION = 96;
const ANSWER_BYTES = INFORMATION + 6 * 48;
const ANSWER = memory.data(ANSWER_BYTES, 16);

export function answerByte(): usize {
  return ANSWER;
}

/** Where the caller may put the sample. */
export function firstFreeByte(): usize {
  return (__heap_base + 15) & ~15;
}

@inline function pair(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

@inline function addRow(row: usize, scale: f64, a: v128, b: v128, c: v128): void {
  const factor = f64x2.splat(scale);
  v128.store(row, f64x2.add(v128.load(row), f64x2.mul(factor, a)));
  v128.store(row, f64x2.add(v128.load(row, 16), f64x2.mul(factor, b)), 16);
  v128.store(row, f64x2.add(v128.load(row, 32), f64x2.mul(factor, c)), 32);
}

@inline function run(
  alone: bool, sample: usize, count: i32, stride: i32,
  omega: f64, beta: f64, root: f64, tilt: f64, h: f64, b: f64, lambda: f64,
): void {
  memory.fill(ANSWER, 0, ANSWER_BYTES);
  const bytes = <usize>count << 3;
  const end = sample + bytes;
  // The derivatives of h, and of twice the cost, in (ω, β), (root, tilt) and (first variance, market beta).
  let dA = f64x2.splat(0), dB = dA, dC = pair(1, 0);
  let gA = dA, gB = dA, gC = dA;
  let squares: f64 = 0, errors: f64 = 0, product: f64 = 1, onBeta: f64 = 0;
  let rescalings = 0;
  let sampled: usize = stride > 0 ? sample + (<usize>(stride >> 1) << 3) : 0;
  for (let at = sample; at < end; at += 8) {
    let x = load<f64>(at), slope: f64 = 0;
    if (!alone) {
      const shock = load<f64>(at + bytes);
      slope = b * load<f64>(at + 2 * bytes) - shock;
      x += 0.5 * b * (slope - shock);
    }
    const inverse = 1 / h;
    const news = root * x - tilt * h;
    const next = omega + beta * h + news * news * inverse;
    const error = x - lambda * h;
    const ratio = error * inverse;
    squares += error * ratio;
    errors += error;
    product *= h;
    if (product < SMALL) {
      product *= LARGE;
      rescalings--;
      // Left to decay, the derivative in the first variance would become subnormal, which is very slow.
      if (abs<f64>(f64x2.extract_lane(dC, 0)) < 1e-30) dC = f64x2.replace_lane(dC, 0, 0);
    } else if (product > LARGE) {
      product *= SMALL;
      rescalings++;
    }
    const weight = f64x2.splat(inverse - ratio * (ratio + 2 * lambda));
    gA = f64x2.add(gA, f64x2.mul(weight, dA));
    gB = f64x2.add(gB, f64x2.mul(weight, dB));
    gC = f64x2.add(gC, f64x2.mul(weight, dC));
    if (!alone) onBeta += ratio * slope;
    if (at == sampled) {
      const scale = inverse * inverse, rows = ANSWER + INFORMATION;
      addRow(rows, scale * f64x2.extract_lane(dA, 0), dA, dB, dC);
      addRow(rows + 48, scale * f64x2.extract_lane(dA, 1), dA, dB, dC);
      addRow(rows + 96, scale * f64x2.extract_lane(dB, 0), dA, dB, dC);
      addRow(rows + 144, scale * f64x2.extract_lane(dB, 1), dA, dB, dC);
      addRow(rows + 192, scale * f64x2.extract_lane(dC, 0), dA, dB, dC);
      addRow(rows + 240, scale * f64x2.extract_lane(dC, 1), dA, dB, dC);
      store<f64>(ANSWER + ON_RETURN, load<f64>(ANSWER + ON_RETURN) + slope * slope * inverse);
      store<f64>(ANSWER + ON_LAMBDA, load<f64>(ANSWER + ON_LAMBDA) + h);
      sampled += <usize>stride << 3;
    }
    const relative = news * inverse;
    const carry = f64x2.splat(beta - relative * (relative + 2 * tilt));
    dA = f64x2.add(f64x2.mul(carry, dA), pair(1, h));
    // This pair is kept as (½ root's, −½ tilt's), which the caller undoes.
    dB = f64x2.add(f64x2.mul(carry, dB), pair(relative * x, news));
    dC = f64x2.mul(carry, dC);
    if (!alone) dC = f64x2.add(dC, pair(0, 2 * root * relative * slope));
    h = next;
  }
  v128.store(ANSWER, gA);
  v128.store(ANSWER, gB, 16);
  v128.store(ANSWER, f64x2.add(gC, pair(0, 2 * onBeta)), 32);
  store<f64>(ANSWER + LAMBDA, -2 * errors);
  store<f64>(ANSWER + SQUARES, squares);
  store<f64>(ANSWER + PRODUCT, product);
  store<f64>(ANSWER + RESCALINGS, <f64>rescalings);
}

/** `sample` holds `count` excess returns. With a `stride` above 0, every such return adds to the information. */
export function costAlone(
  sample: usize, count: i32, stride: i32,
  omega: f64, beta: f64, root: f64, tilt: f64, first: f64, b: f64, lambda: f64,
): void {
  run(true, sample, count, stride, omega, beta, root, tilt, first, b, lambda);
}

/** The returns are followed by the index's shocks, and then by its variances. */
export function costAgainst(
  sample: usize, count: i32, stride: i32,
  omega: f64, beta: f64, root: f64, tilt: f64, first: f64, b: f64, lambda: f64,
): void {
  run(false, sample, count, stride, omega, beta, root, tilt, first, b, lambda);
}
