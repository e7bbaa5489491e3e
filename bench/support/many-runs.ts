import { randomUUID } from 'node:crypto';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { execute } from '../../src-core/jobs/framework/execute.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { Store } from '../../src-main/store/store.ts';

const KINDS = ['replication', 'firm-bond', 'mean-variance-bond', 'cds'];
const DEALERS = ['Alder', 'Birch', 'Cedar', 'Damson', 'Elm', 'Fir', 'Gorse', 'Hazel'];
const DESKS = ['equity', 'credit', 'month-end', 'committee'];
const START = Date.UTC(2020, 0, 1);

function template(name: string) {
  const kind = findKind(name);
  const { input, result, warnings } = execute(kind, kind.example, { brief: true });
  return {
    kind: name,
    request: kind.example,
    input,
    result,
    warnings,
    headline: kind.present(result, input).headline,
  };
}

/**
 * Adds seeded runs to a workspace. Each is a copy of one kind's example under its own name ("Cedar trade 17"), time and
 * listed answer. One in five has a tag, one in ten a note, and one in a hundred a star.
 */
export function fillWorkspace(file: string, count = 100_000, seed = 1): void {
  const random = new Random(seed);
  const pick = <Item>(items: Item[]) => items[Math.floor(items.length * random.uniform())];
  const templates = KINDS.map(template);
  const store = new Store(file);
  try {
    store.atomically(() => {
      for (let index = 0; index < count; index++) {
        const {
          headline: [answer, ...others],
          ...run
        } = pick(templates);
        store.runs.add({
          ...run,
          uid: randomUUID(),
          name: `${pick(DEALERS)} trade ${index + 1}`,
          note: index % 10 === 0 ? `Checked against the quote of ${pick(DEALERS)}.` : '',
          tags: index % 5 === 0 ? [pick(DESKS)] : [],
          starred: index % 100 === 0,
          createdAt: new Date(START + 600_000 * index).toISOString(),
          headline: [{ ...answer, value: Number(answer.value) * (0.5 + random.uniform()) }, ...others],
          links: [],
          dataSets: [],
          seed: null,
          version: '0.0.0',
          elapsedMs: 1,
        });
      }
    });
  } finally {
    store.close();
  }
}
