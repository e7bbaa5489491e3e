import type { Credit, Market, Sampling } from './book.ts';
import { DefaultPaths } from './default-paths.ts';
import { MarketPaths } from './market-paths.ts';
import { SetExposure, type NettingSet } from './netting-set.ts';
import type { Period } from './periods.ts';
import { addScaled, estimate, quantile, sumByPath, type Estimate } from './vectors.ts';

export interface ExposureSettings extends Sampling {
  periods: Period[];
  /** Of potential future exposure. */
  quantile: number;
  netting: boolean;
}

export interface Account {
  credit: Credit;
  sets: NettingSet[];
}

/** One entry for each period, in the money of its date. */
export interface Profile {
  expected: number[];
  /** Of the expected exposure. */
  standardError: number[];
  potential: number[];
}

export interface SetOutcome {
  /** Their mean is the CVA, and their spread gives its standard error. */
  cvaByPath: Float64Array;
  profile: Profile;
  /** One for each trade. They add up to the CVA. */
  contributions: Float64Array;
  /** What the candidate would add to the CVA. */
  added: Estimate | null;
}

export interface AccountOutcome {
  profile: Profile;
  sets: SetOutcome[];
}

export interface Exposures {
  accounts: AccountOutcome[];
  /** For each period, the sum over the accounts on each path, in today's money. */
  exposures: Float64Array[];
}

const emptyProfile = (): Profile => ({ expected: [], standardError: [], potential: [] });

function extend(profile: Profile, exposure: Float64Array | null, discount: number, level: number): void {
  const { value, standardError } = exposure ? estimate(exposure) : { value: 0, standardError: 0 };
  profile.expected.push(value / discount);
  profile.standardError.push(standardError / discount);
  profile.potential.push(exposure ? quantile(exposure, level) / discount : 0);
}

/** The profile of a whole book, from the `exposures` of separate simulations with the same market and settings. */
export function combinedProfile(
  parts: Float64Array[][],
  market: Market,
  settings: ExposureSettings,
): Profile {
  const profile = emptyProfile();
  settings.periods.forEach(({ time }, index) => {
    const exposure = sumByPath(
      parts.map((part) => part[index]),
      settings.paths,
    );
    extend(profile, exposure, market.curve.discount(time), settings.quantile);
  });
  return profile;
}

/** Simulates some of a book's counterparties. What one of them gets does not depend on which others are with it. */
export function simulateExposure(
  market: Market,
  accounts: Account[],
  settings: ExposureSettings,
  progress: (fraction: number) => void = () => {},
): Exposures {
  const { paths, periods } = settings;
  const marketPaths = new MarketPaths(market, settings);
  const states = accounts.map(({ credit, sets }) => ({
    defaults: new DefaultPaths(credit, settings),
    profile: emptyProfile(),
    sets: sets.map((set) => ({
      tally: new SetExposure(set, settings.netting, paths),
      profile: emptyProfile(),
    })),
  }));
  const exposures: Float64Array[] = [];

  periods.forEach((period, index) => {
    marketPaths.advanceTo(period.time);
    const discount = market.curve.discount(period.time);
    const ofAll = new Float64Array(paths);
    states.forEach(({ defaults, profile, sets }, account) => {
      const risk = defaults.next(period, marketPaths);
      const ofAccount = new Float64Array(paths);
      for (const set of sets) {
        progress((index + account / states.length) / periods.length);
        const exposure = set.tally.add(marketPaths, risk);
        extend(set.profile, exposure, discount, settings.quantile);
        if (exposure) addScaled(ofAccount, exposure);
      }
      extend(profile, ofAccount, discount, settings.quantile);
      addScaled(ofAll, ofAccount);
    });
    exposures.push(ofAll);
  });

  const outcomes = states.map(({ profile, sets }) => ({
    profile,
    sets: sets.map(({ tally: { cvaByPath, contributions, addedByPath }, profile: ofSet }) => ({
      cvaByPath,
      profile: ofSet,
      contributions,
      added: addedByPath && estimate(addedByPath),
    })),
  }));
  return { accounts: outcomes, exposures };
}
