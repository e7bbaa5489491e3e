/** Notations that a reader turns into numbers, against their plain values. */
import { test } from 'vitest';
import { contentOf } from '../import/support.ts';
import { expectClose } from './support.ts';

test('a bond price in 32nds may end in a plus, for half of one', async () => {
  const rows = ['Issuer,Coupon,Maturity,Price', 'Acme,4.5%,2027-03-15,99-16+', 'Acme,5%,2030-03-15,101-08'];
  const bonds = await contentOf(rows);
  expectClose(bonds, [{ price: 99 + 16.5 / 32 }, { price: 101.25 }]);
});

test('a tenor may be overnight, or have two units', async () => {
  const points = await contentOf(['Tenor,Zero rate', 'O/N,4.0%', '6M,4.1%', '1Y6M,4.2%', '5Y,4.3%']);
  expectClose(
    points,
    [1 / 365, 0.5, 1.5, 5].map((maturity) => ({ maturity })),
  );
});
