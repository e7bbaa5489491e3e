/** Each kind's input and result. The build writes these out in full for the library's declarations. */
import type { declared } from './catalogue.ts';

type Typed = NonNullable<(typeof declared)[number]['types']>;

export type Jobs = { [Kind in Typed as Kind['kind']]: { input: Kind['input']; result: Kind['result'] } };
