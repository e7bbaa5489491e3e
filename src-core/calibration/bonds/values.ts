/** What a curve that was fitted to bonds says of each of them, and of CDS on their issuer. */
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import { dayNumber, type IsoDate } from '../../market/dates.ts';
import type { Rate } from '../../market/discount-curve.ts';
import type { Step } from '../../market/steps.ts';
import { CdsContract } from '../../models/cds/contract.ts';
import { standardMaturity } from '../../models/cds/schedule.ts';
import { contractsOn, curveThrough, maturityOf, parSpreadOn } from '../cds/market.ts';
import type { PricedBond } from './fit-curve.ts';

/** A bond, and the curve at its maturity. Prices are clean, per 100. */
export interface BondValues {
  years: number;
  accrued: number;
  yield: number | null;
  /** Continuously compounded, over the interest rate: at the market's price and at the curve's. */
  zSpread: number | null;
  fittedSpread: number | null;
  fittedPrice: number;
  /** Per year, just before maturity. */
  hazard: number;
  survival: number;
  defaultProbability: number;
}

export function valueBond({ bond, price }: PricedBond, curve: SurvivalCurve, recovery: number): BondValues {
  const fittedPrice = bond.price(curve, recovery);
  return {
    years: bond.years,
    accrued: bond.accrued,
    yield: bond.yieldAt(price),
    zSpread: bond.zSpreadAt(price),
    fittedSpread: bond.zSpreadAt(fittedPrice),
    fittedPrice,
    hazard: curve.hazard(bond.years - 1e-6),
    survival: curve.survival(bond.years),
    defaultProbability: curve.defaultProbability(bond.years),
  };
}

export const missOf = ({ zSpread, fittedSpread }: BondValues) =>
  zSpread === null || fittedSpread === null ? null : fittedSpread - zSpread;

/** The CDS spread less the par spread that the bonds imply, and the hazard rates of the CDS. */
export interface CdsBasis {
  points: { maturity: IsoDate; years: number; cds: number; bonds: number; basis: number }[];
  steps: Step[];
}

export function basisToCds(
  ofBonds: Step[],
  given: { contract: CdsContract; spread: number }[],
  recovery: number,
): CdsBasis {
  const quotes = given.toSorted((a, b) => a.contract.years - b.contract.years);
  const points = quotes.map(({ contract, spread: cds }) => {
    const bonds = parSpreadOn(contract, ofBonds, recovery);
    return { maturity: maturityOf(contract), years: contract.years, cds, bonds, basis: cds - bonds };
  });
  const distinct = quotes.filter(({ contract }, i) => contract !== quotes[i - 1]?.contract);
  return { points, steps: curveThrough(distinct, recovery).steps };
}

const CDS_YEARS = [1, 2, 3, 5, 7, 10, 15, 20, 30];

/** For a curve: the par spreads of the standard CDS that it covers, and of all up to five years. */
export function standardSpreads(valuationDate: IsoDate, rate: Rate, recovery: number) {
  const contractOn = contractsOn(valuationDate, rate);
  const contracts = CDS_YEARS.map((years) =>
    contractOn(standardMaturity(dayNumber(valuationDate), 4 * years, 'semi-annual')),
  );
  return (steps: Step[]) =>
    contracts
      .filter((_, i) => CDS_YEARS[i] <= Math.max(steps[steps.length - 1].until, 5))
      .map((contract) => ({
        maturity: maturityOf(contract),
        spread: parSpreadOn(contract, steps, recovery),
      }));
}
