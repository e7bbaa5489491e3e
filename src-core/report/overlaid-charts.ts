/** The charts that runs share, with one colour for each run. No series is left out. */
import type { Chart, ChartSeries } from './presentation.ts';
import type { RunView } from './run.ts';
import { formatCell, groupedBy } from './tables.ts';

/** With more runs than this, an overlaid chart shows one series of each, and a report gives each run a row. */
export const FEW_RUNS = 3;

/** The charts of more counterparties than this would bury the evidence, and go to the appendix. */
const NAMES_WITH_THE_EVIDENCE = 6;

/** For each run, its series. */
type Overlay = ChartSeries[][];

/** A run's series share its colour, so a second is shown only if its style can tell it apart. */
function fitsOneChart(ofRuns: Overlay): boolean {
  const isPair = ([first, second, third]: ChartSeries[]) =>
    !third && ofRuns.length <= FEW_RUNS && (first.style === 'line' || first.style !== second.style);
  return ofRuns.every((own) => own.length <= 1 || isPair(own));
}

/** One overlay, or else one for each name. Series that a run draws in one colour stay together where they fit. */
function split(ofRuns: Overlay): Overlay[] {
  if (fitsOneChart(ofRuns)) return [ofRuns];
  const only = (names: string[]) => ofRuns.map((own) => own.filter((line) => names.includes(line.name)));
  const families = ofRuns.flatMap((own) => groupedBy(own, (line) => line.colour ?? line.name));
  const placed = new Set<string>();
  return families.flatMap((family) => {
    const names = [...new Set(family.map((line) => line.name))].filter((name) => !placed.has(name));
    for (const name of names) placed.add(name);
    return names.length > 0 && fitsOneChart(only(names)) ? [only(names)] : names.map((name) => only([name]));
  });
}

/** A book's own charts draw only its largest counterparties. Its drill has the profile of each, and takes their place. */
function chartsOf({ presentation: { charts, drill } }: RunView): (Chart & { isOfOneName?: boolean })[] {
  const rows = drill?.root.rows?.filter((row) => row.profile) ?? [];
  if (!drill || rows.length < 2) return charts;
  const names = rows.map((row) => formatCell(row.cells[0], { label: '' }));
  const { title, x, y } = drill.chart;
  return [
    ...charts.filter(({ series }) => !series.every(({ name }) => names.includes(name))),
    ...rows.map(({ profile = [] }, index) => ({
      title: `${title}: ${names[index]}`,
      x,
      y,
      // A limit is compared in its table. As a third line it would split the chart.
      series: profile.filter(({ style }) => style !== 'dashed').map((line) => ({ ...line, x: drill.x })),
      isOfOneName: true,
      placement: rows.length > NAMES_WITH_THE_EVIDENCE ? ('appendix' as const) : undefined,
    })),
  ];
}

export function overlaidCharts(runs: RunView[]): Chart[] {
  const all = runs.map(chartsOf);
  const keyOf = ({ title, x, y }: Chart) => JSON.stringify([title, x.label, x.unit, y.label, y.unit]);
  const shared = new Map(all.flat().map((chart) => [keyOf(chart), chart]));
  return [...shared].flatMap(([key, { title, x, y, heat, placement, note: last, isOfOneName }]) => {
    const found = all.map((charts) => charts.find((chart) => keyOf(chart) === key));
    const ofRuns = found.map((chart) => chart?.series ?? []);
    // A counterparty that came or went is shown too.
    if (heat || ofRuns.filter((series) => series.length > 0).length < (isOfOneName ? 1 : 2)) return [];
    const note = found.every((chart) => !chart || chart.note === last) ? last : undefined;
    const overlays = split(ofRuns);
    return overlays.map((shown, index) => {
      // A name that every line shares is said once, in the title.
      const names = [...new Set(shown.flat().map((line) => line.name))];
      const series = shown.flatMap((own, colour) =>
        own.map((line, at): ChartSeries => ({
          ...line,
          colour,
          name: names.length > 1 ? `#${runs[colour].id} ${line.name}` : `#${runs[colour].id}`,
          style: at > 0 && line.style === 'line' && own[0].style === 'line' ? 'dashed' : line.style,
        })),
      );
      const drawn = shown.flatMap((own, run) => (own.length > 0 ? [{ run, text: JSON.stringify(own) }] : []));
      const isSame = drawn.length > 1 && drawn.every(({ text }) => text === drawn[0].text);
      // A lone line has no legend to say whose it is.
      const whose = drawn.length === 1 ? ` (#${runs[drawn[0].run].id} only)` : '';
      return {
        title: (overlays.length > 1 ? `${title}: ${names.join(', ')}` : title) + whose,
        x,
        y,
        series,
        note: [note, isSame && 'The runs’ lines coincide.'].filter(Boolean).join(' ') || undefined,
        placement: index === 0 || isOfOneName ? placement : undefined,
      };
    });
  });
}
