/**
 * What is left of a claim after default. Each model recovers a share of something: CDS and bonds of face value, the
 * intensity model of market value, and the firm models of the claim × assets / debt.
 */

/** The convention for senior unsecured debt. */
export const USUAL_RECOVERY = 0.4;

/** The three ways in which inputs give that share. */
export type RecoveryTerms = { recovery: number } | { lossGivenDefault: number } | { deadweightCost: number };

export function recoveryOf(terms: RecoveryTerms): number {
  if ('recovery' in terms) return terms.recovery;
  return 1 - ('lossGivenDefault' in terms ? terms.lossGivenDefault : terms.deadweightCost);
}

/** CDS coupons accrue ACT/360, so a year of 365 days earns this many years of coupon. */
export const ACCRUAL_PER_YEAR = 365 / 360;

/** The flat hazard rate behind a CDS par spread, by the credit triangle. */
export function hazardOfSpread(spread: number, recovery: number): number {
  return (ACCRUAL_PER_YEAR * spread) / (1 - recovery);
}

/**
 * The share of assets / debt that a firm model must pay for its mean payment to be `recovery` of the claim. `cover` is
 * the mean of assets / debt at default, or null where default is too remote to tell.
 */
export function shareForRecovery(recovery: number, cover: number | null): number {
  return recovery > 0 ? Math.min(recovery / (cover ?? 1), 1) : 0;
}
