/** Every European contract on stocks, as a payoff that is piecewise linear in one underlying. */

export const OPTION_TYPES = ['call', 'put'] as const;

export type OptionType = (typeof OPTION_TYPES)[number];

/** 1 for a call and −1 for a put: it pays sign × (price − strike), where that is positive. */
export const signOf = (type: OptionType) => (type === 'call' ? 1 : -1);

export const optionOfSign = (sign: number): OptionType => (sign >= 0 ? 'call' : 'put');

/** The one of the two that has no intrinsic value at this strike. */
export const outOfTheMoney = (strike: number, forward: number) => optionOfSign(strike - forward);

/** Pays constant + slope × eᶻ for z between `from` and `to`, where z is the log of the underlying. */
export interface Piece {
  from: number;
  to: number;
  constant: number;
  slope: number;
}

/** From this ratio of the first stock to the second, up to the next row's, the payoff is these shares. */
export interface Holding {
  fromRatio: number;
  firstShares: number;
  secondShares: number;
}

/** A pricer names the families that it supports. An exchange is on the ratio of two stocks, in shares of the second. */
export type Family = 'vanilla' | 'digital' | 'forward' | 'exchange';

interface Definition {
  label: string;
  /** For a sentence, where the label does not suit. */
  noun?: string;
  family: Family;
  pieces(strike: number, holdings: Holding[]): Piece[];
}

const above = (level: number, constant: number, slope: number): Piece => ({
  from: Math.log(level),
  to: Infinity,
  constant,
  slope,
});

const below = (level: number, constant: number, slope: number): Piece => ({
  from: -Infinity,
  to: Math.log(level),
  constant,
  slope,
});

export const CONTRACT_TYPES = {
  call: { label: 'Call', family: 'vanilla', pieces: (strike) => [above(strike, -strike, 1)] },
  put: { label: 'Put', family: 'vanilla', pieces: (strike) => [below(strike, strike, -1)] },
  'digital-call': { label: 'Digital call', family: 'digital', pieces: (strike) => [above(strike, 1, 0)] },
  'digital-put': { label: 'Digital put', family: 'digital', pieces: (strike) => [below(strike, 1, 0)] },
  forward: { label: 'Forward', family: 'forward', pieces: (strike) => [above(0, -strike, 1)] },
  exchange: { label: 'Exchange option', family: 'exchange', pieces: () => [above(1, -1, 1)] },
  'best-of': {
    label: 'Best of two stocks',
    noun: 'best-of option',
    family: 'exchange',
    pieces: () => [below(1, 1, 0), above(1, 0, 1)],
  },
  'worst-of': {
    label: 'Worst of two stocks',
    noun: 'worst-of option',
    family: 'exchange',
    pieces: () => [below(1, 0, 1), above(1, 1, 0)],
  },
  'piecewise-linear': {
    label: 'Custom payoff on two stocks',
    noun: 'custom payoff',
    family: 'exchange',
    pieces: (_, holdings) =>
      holdings
        .toSorted((a, b) => a.fromRatio - b.fromRatio)
        .map((row, i, rows) => ({
          from: Math.log(row.fromRatio),
          to: Math.log(rows[i + 1]?.fromRatio ?? Infinity),
          constant: row.secondShares,
          slope: row.firstShares,
        })),
  },
} as const satisfies Record<string, Definition>;

export type ContractType = keyof typeof CONTRACT_TYPES;

export type TypeIn<Families extends Family> = {
  [Type in ContractType]: (typeof CONTRACT_TYPES)[Type]['family'] extends Families ? Type : never;
}[ContractType];

export const BARRIER_TYPES = {
  'down-and-out': { label: 'Down and out', side: -1, knocksIn: false },
  'down-and-in': { label: 'Down and in', side: -1, knocksIn: true },
  'up-and-out': { label: 'Up and out', side: 1, knocksIn: false },
  'up-and-in': { label: 'Up and in', side: 1, knocksIn: true },
} as const;

export type BarrierType = keyof typeof BARRIER_TYPES;

/** Watched continuously, with no rebate. */
export interface Barrier {
  type: BarrierType;
  level: number;
}

export interface Contract<Type extends ContractType = ContractType> {
  type: Type;
  /** In years. */
  maturity: number;
  /** An exchange has none. */
  strike?: number;
  barrier?: Barrier;
  pieces?: Holding[];
}

export const familyOf = (type: ContractType): Family => CONTRACT_TYPES[type].family;

export function nounOf(type: ContractType): string {
  const { label, noun }: Definition = CONTRACT_TYPES[type];
  return noun ?? label.toLowerCase();
}

/** The label of each type in these families. */
export function typesIn<Families extends Family>(families: readonly Families[]) {
  const types = Object.entries(CONTRACT_TYPES).filter(([, { family }]) => families.some((f) => f === family));
  return Object.fromEntries(types.map(([type, { label }]) => [type, label])) as Record<
    TypeIn<Families>,
    string
  >;
}

/** The payoff at maturity, whatever the barrier has done. */
export function piecesOf({ type, strike = 1, pieces = [] }: Omit<Contract, 'maturity'>): Piece[] {
  return (CONTRACT_TYPES[type] as Definition).pieces(strike, pieces);
}

export function payoffAt(pieces: Piece[], z: number): number {
  const piece = pieces.find(({ from, to }) => z >= from && z < to);
  return piece ? piece.constant + piece.slope * Math.exp(z) : 0;
}

/** The parts of a payoff on one side of a level in z: 1 for above it, −1 for below. */
export function piecesBeyond(pieces: Piece[], level: number, side: number): Piece[] {
  return pieces
    .map((piece) =>
      side > 0
        ? { ...piece, from: Math.max(piece.from, level) }
        : { ...piece, to: Math.min(piece.to, level) },
    )
    .filter((piece) => piece.from < piece.to);
}

/** The end of a row's stretch of ratios at which it pays less than nothing, if any. */
export function whereNegative({ fromRatio, firstShares, secondShares }: Holding, rows: Holding[]) {
  const next = Math.min(...rows.map((row) => row.fromRatio).filter((ratio) => ratio > fromRatio));
  return [fromRatio, next].find((ratio) =>
    ratio === Infinity
      ? firstShares < 0
      : firstShares * ratio + secondShares < -1e-12 * Math.abs(secondShares),
  );
}

export function isCrossed({ type, level }: Barrier, spot: number): boolean {
  return BARRIER_TYPES[type].side * (spot - level) >= 0;
}
