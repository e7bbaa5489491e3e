/** A problem of chapter 4 of Murgoci (2009), and how finely it is to be solved. */
import type { Consumer } from './consumption.ts';
import type { Investor, Jump, Stock } from './investor.ts';

export interface Question extends Omit<Investor, 'stock'> {
  objective: 'mean-variance' | 'hyperbolic-discounting' | 'habit-formation';
  stock: Omit<Stock, 'jumps'> & { jumps?: Jump[]; spot?: number };
  riskAversion?: number;
  consumer: Consumer;
  habit: { cushion?: number; quadraticBelow: number };
  solver: {
    engine: 'automatic' | 'grid';
    grid: 'standard' | 'fine' | 'finest';
    comparisons: 'automatic' | 'always' | 'never';
  };
  paths: number;
  seed: number;
}
