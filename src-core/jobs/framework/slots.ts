import type { Cir } from '../../credit/cir.ts';
import type { ProbabilityMeasure } from '../../credit/survival-curve.ts';
import type { Trigger } from '../../credit/trigger.ts';
import type { DefaultRate } from '../../market/data-set.ts';
import type { Step, Stepped } from '../../market/steps.ts';
import type { HybridCounterparty, MarketLoading } from '../../models/hybrid/model.ts';
import type { Garch } from '../../volatility/heston-nandi/garch.ts';
import type { IndexBlock } from '../../volatility/heston-nandi/index-process.ts';

export type CirIntensityBlock = Cir & { measure?: ProbabilityMeasure };
export type StepIntensityBlock = { steps: Step[]; measure?: ProbabilityMeasure };

/** The parameter blocks that one run can hand to another. A schema names the slot that a block fills. */
export interface Slots {
  /** An index's variance process, under the pricing measure. */
  'garch-market': IndexBlock;
  'garch-stock': MarketLoading & { spot: number; dividendYield?: number };
  /** A name's idiosyncratic variance process, under the pricing measure. */
  'own-garch': Garch;
  trigger: Trigger;
  'hybrid-counterparty': HybridCounterparty;
  'lognormal-stock': { spot: number; volatility: number; drift?: number };
  /** For a pricer whose volatility may change with time. It is listed before `lognormal-stock`. */
  'stepped-stock': { spot: number; volatility: Stepped; drift?: number };
  firm: {
    assets: number;
    debt: number;
    volatility: number;
    drift?: number;
    deadweightCost?: number;
    /** In years: `debt` is a default point that meets a credit curve at this maturity alone. */
    matchedAt?: number;
  };
  /** Between a firm's assets and a stock. */
  'asset-correlation': number;
  'cir-intensity': CirIntensityBlock;
  'step-intensity': StepIntensityBlock;
  'intensity-counterparty': { lossGivenDefault: number; intensity: CirIntensityBlock | StepIntensityBlock };
  'hazard-counterparty': { recovery: number; intensity: StepIntensityBlock };
  /** A curve from market prices, for the standard CVA beside a band. */
  'market-credit': { recovery: number; intensity: StepIntensityBlock };
  'default-rates': DefaultRate[];
  /** One of a name's curves, to set beside its others. */
  'credit-curve': { source: string; recovery?: number; intensity: CirIntensityBlock | StepIntensityBlock };
  'sharpe-bound': number;
  'credit-sharpe': number;
  /** Par spreads by ISO maturity date. */
  'cds-curve': { maturity: string; spread: number }[];
}

export type Slot = keyof Slots;

export type Offer = {
  [Name in Slot]: {
    slot: Name;
    value: Slots[Name];
    /** Tells apart several offers for one slot, such as the names in a file of CDS quotes. */
    part?: string;
    /** Top-level fields that the block is only right with. They are filled in when unset, and must agree when set. */
    implies?: Record<string, number | string>;
    /** Top-level fields that the block was fitted with. They are filled in when unset, and warned of when they differ. */
    suggests?: Record<string, unknown>;
    /** Top-level fields that come with the block, in a job that has them and leaves them unset. */
    brings?: Record<string, unknown>;
    /** The price history that a stock is, or that a correlation was measured against. */
    series?: string;
    /** The company or index that the block describes. By default: its part, the job's `name`, or its first data set. */
    name?: string;
    /** The paths of the job's data on which the block rests. By default, all. */
    uses?: string[];
    /** Those of `suggests` that were data sets, so that a form can link to them. The workstation fills this in. */
    suggestedData?: Record<string, unknown>;
    /** The date of the data behind the block. By default, the day on which its histories end. */
    asOf?: string;
    /** Set for a block that was fitted to option quotes. */
    fromOptions?: boolean;
    /** In years: the last expiry of those quotes. */
    lastExpiry?: number;
    /** A warning for any job that takes the block. */
    caution?: string;
    /** Can be picked, but "Use in pricing" leaves it out. */
    secondary?: boolean;
  };
}[Slot];
