/** Groups the rows of a long table by numbers, with no text made for each row. */

/** The rows with each code, in order of first appearance. A row whose code is NaN is in none. */
export function groupRows(codeAt: (row: number) => number, length: number): Uint32Array[] {
  const places = new Map<number, number>();
  const placeOf = new Int32Array(length).fill(-1);
  const counts: number[] = [];
  let [last, place] = [NaN, -1];
  for (let row = 0; row < length; row++) {
    const code = codeAt(row);
    if (Number.isNaN(code)) continue;
    if (code !== last) {
      place = places.get(code) ?? counts.push(0) - 1;
      if (counts[place] === 0) places.set(code, place);
      last = code;
    }
    counts[(placeOf[row] = place)]++;
  }
  const sorted = new Uint32Array(length);
  let end = 0;
  const next = counts.map((count) => (end += count) - count);
  for (let row = 0; row < length; row++) if (placeOf[row] >= 0) sorted[next[placeOf[row]]++] = row;
  return counts.map((count, i) => sorted.subarray(next[i] - count, next[i]));
}

/** Each row's place among the groups, or −1. */
export function placesIn(groups: Uint32Array[], length: number): Int32Array {
  const places = new Int32Array(length).fill(-1);
  groups.forEach((rows, place) => rows.forEach((row) => (places[row] = place)));
  return places;
}
