import type { HedgeSimulation } from '../../../models/bonds/hedge-simulation.ts';

export type Instrument = 'stock' | 'defaultableZero' | 'defaultFreeZero' | 'cash';

export interface Holding {
  instrument: Instrument;
  /** Null for the stock and for cash. */
  maturity: number | null;
  /** Shares, or the face of a zero. */
  units: number;
  unitPrice: number;
  value: number;
  /** If default came at once. */
  valueAfterDefault: number;
}

/** The claim and its portfolio before default, at one spot (for an option) or one future time (for a bond). */
export interface ProfilePoint {
  at: number;
  price: number;
  defaultFree: number;
  /** Money in each instrument. */
  held: Partial<Record<Instrument, number>>;
}

export interface Replica {
  /** A bond's includes accrued interest. */
  price: number;
  /** With no default of the writer or of the stock. */
  defaultFree: number;
  /** The part of the price that is owed to recovery. */
  recoveryValue: number;
  holdings: Holding[];
  profile: ProfilePoint[];
  /** Null for an option. */
  bond: { accrued: number; cleanPrice: number; spread: number } | null;
}

export interface ReplicationResult extends Replica {
  /** Default-free less price. */
  adjustment: number;
  defaultProbability: number;
  years: number;
  simulation: HedgeSimulation | null;
}
