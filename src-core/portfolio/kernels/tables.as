// AssemblyScript: prices at the nodes of a grid in x = ln(price / forward), and paths that read them.
import { add, all, at, bytes, choose, div, exp, firsts, larger, mul, mulAdd, positive, put, seconds, smallTail, smaller, sub, tailCdf } from './vector';

// N and its density at every 1/32 from −8 to 8.
const CDF = memory.data(513 * 16, 16);
for (let point = 0; point <= 512; point++) {
  const d = <f64>(point - 256) / 32;
  const density = point == 0 ? 0 : Math.exp((-d * d) / 2) / Math.sqrt(2 * Math.PI);
  v128.store(CDF + 16 * point, f64x2(point == 0 ? 0 : f64x2.extract_lane(tailCdf(all(d)), 0), density));
}

/** To 1e-7, by Taylor's series from the nearest point of the table. */
@inline function normalCdf(d: v128): v128 {
  // Adding 1.5 × 2⁴⁷ leaves a whole number of 32nds in the lowest bits. The bounds come first, so a NaN gives way to them.
  const shifter = all(211106232532992 + 8);
  const held = smaller(all(8), larger(all(-8), d));
  const shifted = add(held, shifter);
  const a = v128.load(CDF + (<usize>i32x4.extract_lane(shifted, 0) << 4));
  const b = v128.load(CDF + (<usize>i32x4.extract_lane(shifted, 2) << 4));
  const point = sub(shifted, shifter);
  const away = sub(held, point);
  const bend = mul(point, away);
  const curve = mulAdd(mul(sub(bend, away), add(bend, away)), all(1.0 / 6), mulAdd(bend, all(-0.5), all(1)));
  return mulAdd(mul(seconds(a, b), away), curve, firsts(a, b));
}

/** constant × N(side d₂) + slope × eˣ N(side d₁): the value of a linear payoff on one side of a level. */
@inline function tailAt(d2: v128, deviation: v128, price: v128, side: f64, constant: f64, slope: f64): v128 {
  const cash = mul(normalCdf(mul(d2, all(side))), all(constant));
  return slope == 0 ? cash : mulAdd(normalCdf(mul(add(d2, deviation), all(side))), mul(price, all(slope)), cash);
}

/**
 * out = `sum` + a tail, with d₂ = (x + moneyness) / deviation − deviation / 2. `prices` holds eˣ, and `sum` may be 0.
 */
export function addTail(
  out: usize, sum: usize, nodes: usize, prices: usize, count: i32, deviation: f64, moneyness: f64, side: f64, constant: f64, slope: f64,
): void {
  const scale = all(1 / deviation);
  for (let i: usize = 0; i < bytes(count); i += 16) {
    const d2 = mulAdd(add(at(nodes, i), all(moneyness)), scale, all(-deviation / 2));
    const value = tailAt(d2, all(deviation), at(prices, i), side, constant, slope);
    put(out, i, sum ? add(value, at(sum, i)) : value);
  }
}

@inline function weighedCdf(d: v128, logWeight: v128): v128 {
  const tail = smallTail(d, logWeight);
  return choose(f64x2.lt(d, all(0)), tail, sub(exp(smaller(logWeight, all(200))), tail));
}

/**
 * Takes off the same tail from the start that is reflected in a barrier at x = `barrier`, with the weight
 * exp(2 (barrier − x)(growth / deviation² − ½)). The tail lies on the live side, `side`. Past the barrier the formula
 * carries on, so that a path just inside interpolates a smooth function.
 */
export function reflectTail(
  out: usize, nodes: usize, count: i32, flat: f64, barrier: f64, growth: f64, moneyness: f64, side: f64, constant: f64, slope: f64,
): void {
  for (let i: usize = 0; i < bytes(count); i += 16) {
    const deviation = all(flat);
    const distance = sub(all(barrier), at(nodes, i));
    const image = add(all(barrier), distance);
    let logWeight = mul(distance, sub(div(all(2 * growth), mul(deviation, deviation)), all(1)));
    logWeight = choose(f64x2.gt(mul(distance, all(side)), all(0)), smaller(logWeight, all(2)), logWeight);
    const d2 = mulAdd(deviation, all(-0.5), div(add(image, all(moneyness)), deviation));
    const cash = weighedCdf(mul(d2, all(side)), logWeight);
    const shares = weighedCdf(mul(add(d2, deviation), all(side)), add(logWeight, image));
    put(out, i, sub(at(out, i), mulAdd(cash, all(constant), mul(shares, all(slope)))));
  }
}

@inline function gather(table: usize, cells: v128, fraction: v128): v128 {
  const a = v128.load(table + <usize>i32x4.extract_lane(cells, 0));
  const b = v128.load(table + <usize>i32x4.extract_lane(cells, 1));
  return mulAdd(sub(seconds(a, b), firsts(a, b)), fraction, firsts(a, b));
}

/**
 * `addTail` at deviation × a smile, which has `points` values evenly from −reach to reach in −(x + moneyness) / deviation.
 */
export function addSmileTail(
  out: usize, sum: usize, nodes: usize, prices: usize, smile: usize, count: i32, points: i32, reach: f64,
  deviation: f64, moneyness: f64, side: f64, constant: f64, slope: f64,
): void {
  const last = <f64>(points - 1);
  for (let i: usize = 0; i < bytes(count); i += 16) {
    const x = add(at(nodes, i), all(moneyness));
    const place = smaller(positive(mulAdd(x, all(-last / (2 * reach * deviation)), all(last / 2))), all(last));
    const cell = smaller(f64x2.floor(place), all(last - 1));
    const offsets = i32x4.shl(i32x4.trunc_sat_f64x2_s_zero(cell), 3);
    const implied = mul(gather(smile, offsets, sub(place, cell)), all(deviation));
    const value = tailAt(mulAdd(implied, all(-0.5), div(x, implied)), implied, at(prices, i), side, constant, slope);
    put(out, i, sum ? add(value, at(sum, i)) : value);
  }
}

/**
 * For each path, the cell that holds it, as a 32-bit offset into a table of pairs, and the weight of the node above.
 * That is linear in the price, so forwards are exact and options stay positive.
 */
export function locate(cells: usize, fractions: usize, x: usize, count: i32, low: f64, step: f64, nodes: i32): void {
  const scale = 1 / Math.expm1(Math.min(step, 700));
  // In a narrow cell the weight is its own Taylor series about the middle.
  const isNarrow = step < 0.1;
  const slope = scale * Math.exp(step / 2) * step;
  const c0 = all(scale * Math.expm1(step / 2));
  const c1 = all(slope);
  const c2 = all((slope * step) / 2);
  const c3 = all((slope * step * step) / 6);
  const c4 = all((slope * step * step * step) / 24);
  const middle = all(low + step / 2);
  const perStep = all(1 / step);
  const last = all(<f64>(nodes - 2));
  // Adding 1.5 × 2⁵² leaves the nearest whole number in the lowest bits.
  const shifter = all(6755399441055744);
  for (let i: usize = 0; i < bytes(count); i += 16, cells += 8) {
    const place = mul(sub(at(x, i), middle), perStep);
    const shifted = add(smaller(last, larger(all(0), place)), shifter);
    const t = sub(place, sub(shifted, shifter));
    if (isNarrow) put(fractions, i, mulAdd(mul(t, t), mulAdd(mulAdd(t, c4, c3), t, c2), mulAdd(t, c1, c0)));
    else put(fractions, i, mul(sub(exp(mul(add(t, all(0.5)), all(step))), all(1)), all(scale)));
    const whole = i32x4.shl(shifted, 4);
    v128.store64_lane(cells, v128.shuffle<i32>(whole, whole, 0, 2, 0, 2), 0);
  }
}

/** Four lists of pairs, for up to 512 nodes. */
const WORK = memory.data(4 * 512 * 16, 64);

/** Adds a table of node values, read on each path and times `factor` unless that is 0. */
export function interpolate(
  out: usize, table: usize, nodes: i32, cells: usize, fractions: usize, factor: usize, count: i32,
): void {
  const work = WORK;
  for (let i: usize = 0; i < bytes(nodes - 1); i += 8) {
    const value = load<f64>(table + i);
    v128.store(work + 2 * i, f64x2(value, load<f64>(table + i, 8) - value));
  }
  for (let i: usize = 0; i < bytes(count); i += 32, cells += 16) {
    const a = v128.load(work + load<u32>(cells));
    const b = v128.load(work + load<u32>(cells, 4));
    const c = v128.load(work + load<u32>(cells, 8));
    const d = v128.load(work + load<u32>(cells, 12));
    let front = mulAdd(seconds(a, b), at(fractions, i), firsts(a, b));
    let back = mulAdd(seconds(c, d), v128.load(fractions + i, 16), firsts(c, d));
    if (factor) {
      front = mul(front, at(factor, i));
      back = mul(back, v128.load(factor + i, 16));
    }
    put(out, i, add(at(out, i), front));
    v128.store(out + i, add(v128.load(out + i, 16), back), 16);
  }
}

/** Adds two paths' weights, each with the part that goes to the node above, to their cells in two lists of sums. */
@inline function hand(one: usize, other: usize, cells: usize, weight: v128, fraction: v128): void {
  const upper = mul(weight, fraction);
  const a = one + load<u32>(cells);
  const b = other + load<u32>(cells, 4);
  v128.store(a, add(v128.load(a), firsts(weight, upper)));
  v128.store(b, add(v128.load(b), seconds(weight, upper)));
}

/**
 * The transpose of `interpolate`: hands each path's weight to its two nodes. Paths
 * add to four lists in turn, so that one seldom waits for the sum before it.
 */
export function scatter(
  table: usize, weights: usize, nodes: i32, cells: usize, fractions: usize, factor: usize, count: i32,
): void {
  const size = bytes(2 * nodes);
  const work = WORK;
  const second = work + size;
  const third = second + size;
  const fourth = third + size;
  memory.fill(work, 0, 4 * size);
  for (let i: usize = 0; i < bytes(count); i += 32, cells += 16) {
    let front = at(weights, i);
    let back = v128.load(weights + i, 16);
    if (factor) {
      front = mul(front, at(factor, i));
      back = mul(back, v128.load(factor + i, 16));
    }
    hand(work, second, cells, front, at(fractions, i));
    hand(third, fourth, cells + 8, back, v128.load(fractions + i, 16));
  }
  let carried: f64 = 0;
  for (let i: usize = 0; i < size; i += 16) {
    const sums = add(add(at(work, i), at(second, i)), add(at(third, i), at(fourth, i)));
    const upper = f64x2.extract_lane(sums, 1);
    store<f64>(table + (i >> 1), f64x2.extract_lane(sums, 0) - upper + carried);
    carried = upper;
  }
}
