/** A bundle is one JSON file of runs, the runs that they drew on, and all their data. */
import { z } from 'zod';
import { Refusal } from '../../src-core/errors.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { isObject } from '../../src-core/jobs/framework/paths.ts';
import { validate } from '../../src-core/jobs/framework/validate.ts';
import { DATA_TYPES } from '../../src-core/market/data-set.ts';
import { refuseIfTooLarge } from '../files/disk.ts';
import { contentHash, sha256 } from '../files/hash.ts';
import type { SourcedData } from '../store/data-sets.ts';
import { uncoded } from '../store/runs.ts';
import type { Store } from '../store/store.ts';
import { labelsSchema, type Results } from './api.ts';
import { refuseIfTooDeep } from './nesting.ts';
import { relinked } from './save.ts';

const FORMAT = 'counterweight-bundle';
const FORMAT_VERSION = 1;

const caveatSchema = z.object({
  code: z.string(),
  about: z.string().optional(),
  message: z.string(),
  remedy: z.string().optional(),
  fix: z.object({ label: z.string(), set: z.record(z.string(), z.unknown()) }).optional(),
  via: z.string().optional(),
});

const named = { field: z.string(), label: z.string(), name: z.string(), asOf: z.iso.date().nullable() };
const shown = z.union([z.number(), z.string(), z.null()]);

const originSchema = z.object({
  ...named,
  run: z.string().nullable(),
  evidence: z.array(
    z.object({ ...named, type: z.enum(DATA_TYPES), file: z.string().nullable(), detail: z.string() }),
  ),
  overridden: z.array(z.looseObject({ path: z.string(), label: z.string(), value: shown, used: shown })),
});

const bundleSchema = z.object({
  dataSets: z.array(
    z.object({
      type: z.enum(DATA_TYPES),
      hash: z.string(),
      name: z.string(),
      sourceFile: z.string(),
      sourceHash: z.string(),
      warnings: z.array(z.string()),
      content: z.unknown(),
    }),
  ),
  runs: z.array(
    z.object({
      ...labelsSchema.required().shape,
      id: z.int(),
      uid: z.uuid(),
      kind: z.string(),
      createdAt: z.iso.datetime(),
      version: z.string(),
      seed: z.int().nullable(),
      elapsedMs: z.number(),
      warnings: z.array(z.string()),
      caveats: z.array(caveatSchema).optional(),
      origins: z.array(originSchema).optional(),
      links: z.array(z.object({ field: z.string(), run: z.int() })),
      dataSets: z.array(z.object({ field: z.string(), hash: z.string() })),
      request: z.unknown(),
      input: z.unknown(),
      result: z.unknown(),
    }),
  ),
});

type Bundle = z.infer<typeof bundleSchema>;

/** Of the values and not the bytes, so that a change of spacing or line ends is not damage. */
const checksumOf = ({ dataSets, runs }: Record<string, unknown>) => sha256(JSON.stringify([dataSets, runs]));

export function isBundle(bytes: Uint8Array): boolean {
  return new TextDecoder().decode(bytes.subarray(0, 200)).includes(`"${FORMAT}"`);
}

export function writeBundle(store: Store, ids: number[]): Uint8Array {
  const runs = store.runs.withAncestors(ids).map((id) => store.runs.get(id));
  const hashes = new Set(runs.flatMap((run) => run.dataSets.map((set) => set.hash)));
  const bundle = bundleSchema.parse({ dataSets: [...hashes].map((hash) => store.dataSets.load(hash)), runs });
  const bytes = new TextEncoder().encode(
    JSON.stringify({ format: FORMAT, formatVersion: FORMAT_VERSION, sha256: checksumOf(bundle), ...bundle }),
  );
  refuseIfTooLarge('The bundle', bytes.length);
  return bytes;
}

const damaged = (detail: string) => new Refusal(`The bundle is damaged: ${detail}. Nothing was imported.`);

function parseBundle(bytes: Uint8Array): Bundle {
  let content: unknown;
  try {
    content = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw damaged('it is cut short or is not JSON');
  }
  if (!isObject(content) || content.format !== FORMAT)
    throw new Refusal('That file is not a bundle of runs.');
  if (Number(content.formatVersion) > FORMAT_VERSION)
    throw new Refusal('The bundle comes from a newer Counterweight. Upgrade to import it.');
  refuseIfTooDeep(content, 'The bundle');
  const parsed = bundleSchema.safeParse(content);
  if (!parsed.success) throw damaged(`${parsed.error.issues[0].path.join('.')} is not valid`);
  const altered = parsed.data.dataSets.find((set) => contentHash(set) !== set.hash);
  if (altered) throw damaged(`the data set ${altered.name} does not match its hash`);
  if (checksumOf(content) !== content.sha256) throw damaged('it does not match its checksum');
  return parsed.data;
}

function headlineOf(run: Bundle['runs'][number]) {
  const kind = findKind(run.kind);
  try {
    return kind.present(run.result, validate(kind.schema, run.input)).headline;
  } catch {
    throw damaged(`run ${run.id} has an input or a result that ${run.kind} cannot show`);
  }
}

/** Adds the runs that the workspace lacks, all or nothing. */
export function importBundle(store: Store, bytes: Uint8Array): Results['runs.import'] {
  const bundle = parseBundle(bytes);
  const sets = new Map(bundle.dataSets.map((set) => [set.hash, set as SourcedData]));
  const newIds = new Map<number, number>();
  return store.atomically(() => {
    const added = bundle.runs.flatMap((run) => {
      const known = store.runs.idOfUid(run.uid);
      if (known !== undefined) {
        newIds.set(run.id, known);
        store.runs.setDeleted([known], false);
        return [];
      }
      if (run.links.some((link) => !newIds.has(link.run)))
        throw damaged(`a source of run ${run.id} is missing`);
      const dataSets = run.dataSets.map(({ field, hash }) => {
        const set = sets.get(hash);
        if (!set) throw damaged(`a data set of run ${run.id} is missing`);
        return { field, set };
      });
      const { caveats = uncoded(run.warnings), origins = [] } = run;
      const id = store.runs.add({
        ...relinked(run, newIds),
        caveats,
        origins,
        dataSets,
        headline: headlineOf(run),
      });
      newIds.set(run.id, id);
      return [store.runs.summary(id)];
    });
    return { added, alreadyHere: bundle.runs.length - added.length };
  });
}
