import { z } from 'zod';
import { readOptionsSchema } from '../../import/reading.ts';
import { declaredField } from './fields.ts';
import type { JsonObject } from './paths.ts';

const KEY = { type: ['integer', 'string'] };
const LINK = { type: 'object', properties: { run: KEY, part: { type: 'string' } }, required: ['run'] };

function dataReferences(windowed: boolean): JsonObject[] {
  const date = { type: 'string', format: 'date' };
  const window = windowed ? { from: date, to: date, omit: { type: 'array', items: date } } : {};
  const { properties: readOptions } = z.toJSONSchema(readOptionsSchema);
  return [
    {
      type: 'object',
      properties: { file: { type: 'string' }, ...readOptions, ...window },
      required: ['file'],
      additionalProperties: false,
    },
    {
      type: 'object',
      properties: { dataset: KEY, ...window },
      required: ['dataset'],
      additionalProperties: false,
    },
  ];
}

/** The JSON Schema of a job's input as it is written in a job file, with links and files. */
export function jsonSchemaOf(schema: z.ZodType): JsonObject {
  return z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      const field = declaredField(zodSchema);
      const json = jsonSchema as JsonObject;
      if (!field || json.title) return;
      const others = [
        ...(field.slots || field.control === 'job' ? [LINK] : []),
        ...('data' in field && field.data ? dataReferences(field.control === 'data' && field.windowed) : []),
      ];
      if (others.length > 0) {
        const own = { ...json };
        for (const key of Object.keys(json)) Reflect.deleteProperty(json, key);
        json.anyOf = field.control === 'data' ? others : [own, ...others];
      }
      Object.assign(
        json,
        { title: field.label },
        field.help && { description: field.help },
        'unit' in field && { 'x-unit': field.unit },
      );
    },
  });
}
