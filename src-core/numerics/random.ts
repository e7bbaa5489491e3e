import { normalQuantile } from './normal.ts';

/** A 32-bit avalanche mix, so that neighbouring seeds give unrelated states. */
export function scramble(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

const rotateLeft = (x: number, bits: number) => (x << bits) | (x >>> (32 - bits));

/** The xoshiro128** generator of Blackman and Vigna. Each (seed, stream) pair gives its own sequence. */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(seed: number, stream = 0) {
    for (let word = 0; word < 4; word++) {
      const salt = Math.imul(word + 1, 0x9e3779b9);
      this.state[word] = scramble(scramble(seed + salt) + Math.imul(stream + 1, 0x632be5ab));
    }
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    const s = this.state;
    const bits = Math.imul(rotateLeft(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotateLeft(s[3], 11);
    return ((bits >>> 0) + 0.5) / 2 ** 32;
  }

  normal(): number {
    return normalQuantile(this.uniform());
  }
}
