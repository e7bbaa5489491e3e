import { expect, test } from 'vitest';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { describe } from '../../src-core/jobs/framework/fields.ts';
import { listInputs } from '../../src-core/jobs/framework/input-rows.ts';

test.each(['fit-intensity', 'fit-counterparty'])(
  '%s lists the measure of default rates only where rates were given',
  (kind) => {
    const paths = (input) =>
      listInputs(describe(findKind(kind).schema), input, String).inputs.map(({ path }) => path);
    const defaultRates = [{ maturity: 1, probability: 0.02 }];
    expect(paths({ measure: 'real-world', defaultRates })).toContain('measure');
    expect(paths({ measure: 'real-world' })).not.toContain('measure');
  },
);
