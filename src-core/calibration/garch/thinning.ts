export const CHART_POINTS = 1500;

/** The positions to draw: the first, the last, and the lowest and highest value of each short stretch. */
export function extremes(values: ArrayLike<number>): number[] {
  const width = Math.ceil((2 * values.length) / CHART_POINTS);
  const kept = new Set([0]);
  for (let start = 0; start < values.length; start += width) {
    let [low, high] = [start, start];
    for (let i = start; i < Math.min(start + width, values.length); i++) {
      if (values[i] < values[low]) low = i;
      if (values[i] >= values[high]) high = i;
    }
    kept.add(Math.min(low, high)).add(Math.max(low, high));
  }
  return [...kept.add(values.length - 1)];
}

/** Seven decimals are more than a chart shows, and take half the room in a stored run. */
export const forChart = (value: number) => Math.round(1e7 * value) / 1e7;
