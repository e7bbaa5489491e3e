/** The currency last stated in this workspace, which the Price screen starts with. */
import { remember, setting } from './settings.svelte.ts';

export const COMMON_CURRENCIES = ['USD', 'EUR', 'GBP', 'JPY', 'CHF', 'CAD', 'AUD', 'CNY', 'HKD', 'INR'];

export const currencyCode = (text: unknown) =>
  typeof text === 'string' && text.length === 3 ? text.toUpperCase() : undefined;

export const usualCurrency = () => setting<string | undefined>('currency', undefined);

export const noteCurrency = (text: unknown) => currencyCode(text) && remember('currency', currencyCode(text));
