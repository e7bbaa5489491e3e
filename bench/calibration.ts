import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { CANDIDATES } from '../src-core/calibration/garch/compare.ts';
import { fitReturns } from '../src-core/calibration/garch/fit-history.ts';
import { modelName } from '../src-core/jobs/calibrate/garch-summary.ts';
import { plainLogLikelihood } from '../test/support/plain-likelihood.ts';
import { between, logReturns } from '../src-core/market/series.ts';
import { runJob, sp500 } from '../test/support/jobs.ts';
import { requireAgreement, timeTogether, type Row } from './measure.ts';
import { cpuTime, inC, python, support } from './support/peers.ts';
import { skewedChain } from './support/skewed-chain.ts';

const fitter = (returns, candidate) => () => fitReturns({ own: returns }, { ...candidate, fixed: {} }).own;
const describe = (candidate, returns) =>
  `\`fit-garch\`, ${modelName(candidate, true)}, ${returns.length.toLocaleString('en-US')} returns, all starts, standard errors`;

function* garch(): Iterable<Row> {
  const returns = logReturns(between(sp500().content, undefined, '2018-05-31').values);
  const fit = fitter(returns, CANDIDATES[0]);
  const { parameters, logLikelihood } = fit();
  const { omega, alpha, beta, gamma, lambda } = parameters;
  const pass = inC('likelihood.c', [omega, alpha, beta, gamma, lambda, ...returns]);
  const time = cpuTime(fit);
  const plain = pass?.value ?? plainLogLikelihood(returns, parameters);
  yield {
    work: describe(CANDIDATES[0], returns),
    time,
    baseline: pass && { name: 'One plain likelihood pass in C', time: pass.time },
    note: `log-likelihood ${logLikelihood.toFixed(0)}; ${requireAgreement(logLikelihood, plain, 1e-6)}`,
  };
  const longer = Float64Array.from({ length: 10 * returns.length }, (_, t) => returns[t % returns.length]);
  yield {
    work: 'The same on ten times the returns',
    time: cpuTime(fitter(longer, CANDIDATES[0])),
    baseline: { name: 'A tenth of them', time },
  };

  const candidates = CANDIDATES.filter(({ model }) => model !== 'heston-nandi');
  const theirs = python('arch-fit.py', { returns: [...returns], candidates });
  for (const [i, candidate] of candidates.entries()) {
    const ours = fitter(returns, candidate)().logLikelihood;
    const row = { work: describe(candidate, returns), time: cpuTime(fitter(returns, candidate)) };
    const note = `log-likelihood ${ours.toFixed(0)}`;
    if (!theirs) {
      yield { ...row, note: `${note}; Python’s arch is not installed` };
      continue;
    }
    // arch starts its recursion from the first returns, which moves the likelihood by a point or two.
    requireAgreement(ours, theirs.fits[i].logLikelihood, 3);
    yield { ...row, baseline: { name: `arch ${theirs.version}`, time: theirs.fits[i].time }, note };
  }
}

/** The benchmark's returns come with R's fGarch, so there is no row without it. */
function* demGbp(): Iterable<Row> {
  const { status, stdout } = spawnSync('Rscript', ['-'], { input: support('fgarch-fit.R') });
  if (status !== 0) return;
  const [version, ...lines] = String(stdout).trim().split(/\s*\n/);
  const [[theirTime], theirs, percent] = lines.map((line) => line.split(' ').map(Number));
  const [returns, candidate] = [Float64Array.from(percent), { model: 'garch', shocks: 'normal' }];
  const { mean, omega, alpha, beta } = fitter(returns, candidate)().parameters;
  const ours = [mean, omega, alpha, beta];
  const gap = Math.max(...ours.map((value, i) => Math.abs(value - theirs[i])));
  yield {
    work: `${describe(candidate, returns)} (DEM/GBP)`,
    time: cpuTime(fitter(returns, candidate)),
    baseline: { name: `R’s fGarch ${version}`, time: theirTime },
    note: `μ, ω, α, β = ${ours.map((value) => value.toPrecision(6)).join(', ')}; ${requireAgreement(gap, 0, 1e-5)}`,
  };
}

function chain(): Row {
  const data = { chain: { type: 'chain', content: skewedChain() } };
  const fit = () => runJob('fit-chain', { chain: { dataset: 'chain' } }, data).result;
  const { quotes, expiries, impliedVolRmse, converged } = fit();
  if (!converged) throw new Error('The chain fit did not converge');
  const [time] = timeTogether(fit);
  const note = `misses by ${(100 * impliedVolRmse).toFixed(1)} volatility points`;
  return { work: `\`fit-chain\`, ${quotes} quotes, ${expiries.length} expiries`, time, note };
}

function cds(): Row {
  const [{ job }] = JSON.parse(readFileSync(new URL('../test/cases/fit-cds.json', import.meta.url), 'utf8'));
  const fit = () => runJob('fit-cds', job.input, {}, true).result.pillars;
  const [time] = timeTogether(fit);
  const row = { work: `\`fit-cds\`, ${fit().length} pillars`, time };
  const theirs = python('quantlib-cds.py', { ...job.input, lastMaturity: fit().at(-1).maturity });
  if (!theirs) return { ...row, note: 'QuantLib for Python is not installed' };
  return {
    ...row,
    baseline: { name: `QuantLib ${theirs.version}`, time: theirs.time },
    note: requireAgreement(fit().at(-1).survival, theirs.survival, 1e-4),
  };
}

export async function* rows(): AsyncIterable<Row> {
  yield* garch();
  yield* demGbp();
  yield chain();
  yield cds();
}
