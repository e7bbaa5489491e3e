export type { HybridResult } from '../../../models/hybrid/valuation.ts';
