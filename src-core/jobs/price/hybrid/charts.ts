import { familyOf } from '../../../contracts/contract.ts';
import type { ByModel, HybridResult } from '../../../models/hybrid/valuation.ts';
import type { Chart } from '../../../report/presentation.ts';
import type { WithMarketPrice } from '../../calibrate/market-credit.ts';
import type { HybridInput } from './schema.ts';

export const MODELS = [
  { key: 'hybrid', name: 'Hybrid', colour: 0 },
  { key: 'reducedForm', name: 'Reduced form', colour: 1 },
  { key: 'defaultFree', name: 'Default-free', colour: 2 },
] as const;

export function charts(result: WithMarketPrice<HybridResult>, { option }: HybridInput): Chart[] {
  const { ladder, profile, defaultFree, hybridAdjustment, wrongWayAdjustment } = result;
  if (ladder.length === 0) return [];
  const strikes = ladder.map((rung) => rung.strike);
  const near = option.strike > 0.8 * strikes[0] && option.strike < 1.25 * strikes[strikes.length - 1];
  const byStrike = {
    x: { label: 'Strike', unit: 'money' },
    markers: near ? [{ label: 'Strike', x: option.strike }] : [],
  } as const;
  const lines = (
    models: readonly (typeof MODELS)[number][],
    y: (rung: (typeof ladder)[number], key: keyof ByModel) => number | null,
  ) =>
    models.map(({ key, name, colour }) => ({
      name,
      colour,
      style: key === 'defaultFree' ? ('dashed' as const) : ('line' as const),
      x: strikes,
      y: ladder.map((rung) => y(rung, key)),
    }));
  const standardCva = result.marketPrice?.standardCva ?? hybridAdjustment - wrongWayAdjustment;
  const lossRate = defaultFree > 0 ? standardCva / defaultFree : null;
  const standard = ladder.map((rung) => lossRate && lossRate * rung.defaultFree);
  const years = profile.map((point) => point.years);
  const all: Chart[] = [
    {
      ...byStrike,
      title: 'Value adjustment by strike',
      y: { label: 'Adjustment', unit: 'money' },
      series: [
        ...lines(MODELS.slice(0, 1), (rung) => rung.defaultFree - rung.hybrid),
        { name: 'Standard CVA', colour: 3, style: 'dashed', x: strikes, y: standard },
      ],
    },
    {
      title: 'Trigger probability and PD',
      x: { label: 'Horizon', unit: 'years' },
      y: { label: 'Cumulative probability', unit: 'percent' },
      series: [
        { name: 'Default', style: 'line', x: years, y: profile.map((point) => point.defaultProbability) },
        { name: 'Trigger', style: 'line', x: years, y: profile.map((point) => point.triggerProbability) },
      ],
    },
    {
      ...byStrike,
      title: 'Price by strike',
      y: { label: 'Price', unit: 'money' },
      series: lines(MODELS, (rung, key) => rung[key]),
    },
    {
      ...byStrike,
      title: 'Implied volatility by strike',
      y: { label: 'Implied volatility', unit: 'percent' },
      series: lines(MODELS, (rung, key) => rung.impliedVolatility[key]),
      note: 'Default risk lowers a price, so deep in the money it implies a very low volatility or none.',
    },
  ];
  return familyOf(option.type) === 'vanilla' ? all : all.slice(0, -1);
}
