import type { HedgeSimulation } from '../../../models/bonds/hedge-simulation.ts';
import type { Replica } from '../../../models/bonds/replicas.ts';

export interface ReplicationResult extends Replica {
  /** Default-free less price. */
  adjustment: number;
  defaultProbability: number;
  years: number;
  simulation: HedgeSimulation | null;
}
