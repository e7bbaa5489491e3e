/** A name's CDS spreads, read from those of its peers. */
import { SPREAD_TENOR } from '../../market/shock.ts';
import type { CdsContract } from '../../models/cds/contract.ts';
import { errorFor, regressOnTraits, unlikeness, type Regression, type Traits } from './regression.ts';

export interface PeerQuote {
  tenor: string;
  contract: CdsContract;
  spread: number;
}

export interface QuotedPeer {
  traits: Traits;
  quotes: PeerQuote[];
}

export const FEWEST_PEERS = 5;

export interface Proxy<Peer> {
  /** In order of maturity, each with the number of peers behind it. */
  quotes: (PeerQuote & { peers: number })[];
  /** With its spread one error down and up. */
  benchmark: PeerQuote & { lower: number; upper: number };
  /** Those that quote the benchmark, the most alike first. `predicted` comes from the others. */
  peers: (Peer & { spread: number; predicted: number })[];
  regression: Regression;
}

/**
 * The level comes from the benchmark: the tenor that most peers quote, and of those the nearest five years. Each other
 * tenor is regressed as a ratio to it, so that peers who quote only some tenors do not bend the curve. Null with too
 * few peers.
 */
export function proxySpreads<Peer extends QuotedPeer>(all: Peer[], target: Traits): Proxy<Peer> | null {
  const spreadAt = (peer: QuotedPeer, { contract }: PeerQuote) =>
    peer.quotes.find((quote) => quote.contract === contract)?.spread;
  const quoting = <Own extends QuotedPeer>(peers: Own[], quote: PeerQuote) =>
    peers.filter((peer) => spreadAt(peer, quote));
  const fromFive = ({ contract }: PeerQuote) => Math.abs(contract.years - SPREAD_TENOR);
  const tenors = [
    ...new Map(all.flatMap(({ quotes }) => quotes.map((quote) => [quote.contract, quote]))).values(),
  ];
  const [commonest] = tenors
    .map((quote) => ({ quote, count: quoting(all, quote).length }))
    .sort((a, b) => b.count - a.count || fromFive(a.quote) - fromFive(b.quote));
  if (!commonest || commonest.count < FEWEST_PEERS) return null;

  const peers = quoting(all, commonest.quote).map((peer) => ({
    ...peer,
    spread: Number(spreadAt(peer, commonest.quote)),
  }));
  const regress = (own: typeof peers, valueOf: (peer: (typeof peers)[number]) => number) =>
    regressOnTraits(
      own.map((peer) => peer.traits),
      own.map(valueOf),
    );
  const regression = regress(peers, (peer) => Math.log(peer.spread));
  const benchmark = { ...commonest.quote, spread: Math.exp(regression.predict(target)) };
  const quotes = tenors.flatMap((quote) => {
    const own = quoting(peers, quote);
    if (quote === commonest.quote) return { ...benchmark, peers: own.length };
    if (own.length < FEWEST_PEERS) return [];
    const ofRatios = regress(own, (peer) => Math.log(Number(spreadAt(peer, quote)) / peer.spread));
    return { ...quote, spread: benchmark.spread * Math.exp(ofRatios.predict(target)), peers: own.length };
  });
  const error = errorFor(regression, target);
  return {
    quotes: quotes.sort((a, b) => a.contract.years - b.contract.years),
    benchmark: {
      ...benchmark,
      lower: benchmark.spread * Math.exp(-error),
      upper: benchmark.spread * Math.exp(error),
    },
    peers: peers
      .map((peer, i) => ({ ...peer, predicted: peer.spread * Math.exp(-regression.leftOut[i]) }))
      .sort((a, b) => unlikeness(a.traits, target) - unlikeness(b.traits, target)),
    regression,
  };
}
