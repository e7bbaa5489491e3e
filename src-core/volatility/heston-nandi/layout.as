// A pair of lanes is eight vectors, in the order of `Lanes`. These are offsets in bytes.
export const U_RE = 0;
export const U_IM = 16;
export const HALF_V_RE = 32;
export const HALF_V_IM = 48;
export const A_RE = 64;
export const A_IM = 80;
export const B_RE = 96;
export const B_IM = 112;
export const PAIR_BYTES = 128;

// Stands in for an α or a γ of zero, so that lanes can be scaled by them.
export const NEGLIGIBLE: f64 = 1e-40;
