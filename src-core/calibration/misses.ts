import { mean } from '../numerics/statistics.ts';

export const rootMeanSquare = (values: number[]) => Math.sqrt(mean(values.map((value) => value * value)));
