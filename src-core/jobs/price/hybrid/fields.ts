export { indexField, marketBetaField } from '../../fields/garch.ts';
