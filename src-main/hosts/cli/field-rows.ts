/** A job's fields as they are written in a job file, for `counterweight kinds` and the manual's field tables. */
import type { Field } from '../../../src-core/jobs/framework/form.ts';
import { isObject, joinPath } from '../../../src-core/jobs/framework/paths.ts';
import { childrenOf } from '../../../src-core/jobs/framework/walk.ts';
import { UNITS } from '../../../src-core/report/format.ts';

function typedValues(field: Field): string[] {
  switch (field.control) {
    case 'number':
      if (field.unit === 'percent' || field.unit === 'bp') return ['decimal'];
      return [UNITS[field.unit].name.replace('/', 'per ') || field.unit];
    case 'choice':
      return field.choices.map((choice) => `"${choice.value}"`);
    case 'either':
      return field.forms.flatMap(typedValues);
    case 'table':
      return field.data ? ['list', 'file'] : ['list'];
    case 'data':
      return ['file'];
    case 'switch':
      return ['boolean'];
    default:
      return [field.control];
  }
}

export const valuesOf = (field: Field) =>
  [...new Set([...typedValues(field), ...(field.slots ? ['run'] : [])])].join(', ');

/** Empty for a field that must be given. */
export function defaultOf(field: Field): string {
  if (field.default === undefined) return field.optional && !field.needed ? 'optional' : '';
  return isObject(field.default) ? 'optional' : JSON.stringify(field.default);
}

/** The fields one level down, in any of the field's forms. `N` in a key stands for an entry of a list. */
export function membersOf(field: Field): Field[] {
  if (field.control === 'either') {
    const members = field.forms.flatMap(membersOf);
    return members.filter((member, index) => members.findIndex(({ key }) => key === member.key) === index);
  }
  const inEntry = (member: Field) => ({ ...member, key: `N.${member.key}` });
  if (field.control === 'table') return field.columns.map(inEntry);
  if (field.control !== 'list') return childrenOf(field);
  return field.item.control === 'group' ? field.item.fields.map(inEntry) : [{ ...field.item, key: 'N' }];
}

/** Every field below this one, with its dotted path. */
export function fieldsUnder(field: Field, parent = ''): [path: string, field: Field][] {
  return membersOf(field).flatMap((member) => {
    const path = joinPath(parent, member.key);
    return [[path, member], ...fieldsUnder(member, path)];
  });
}
