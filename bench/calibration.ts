import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { sampleAlone } from '../src-core/calibration/garch/fit-history.ts';
import { fitSample } from '../src-core/calibration/garch/fit.ts';
import { plainLogLikelihood } from '../test/support/plain-likelihood.ts';
import { between, logReturns } from '../src-core/market/series.ts';
import { runJob, sp500 } from '../test/support/jobs.ts';
import { requireAgreement, timeTogether, type Row } from './measure.ts';
import { skewedChain } from './support/skewed-chain.ts';

/** Debian's quantlib-python is for the system's Python, which may not be the first on the path. */
const PYTHONS = ['python3', '/usr/bin/python3'];

function garch(): Row {
  const { values } = between(sp500().content, undefined, '2018-05-31');
  const excess = logReturns(values);
  const fit = () => fitSample(sampleAlone(excess), { marketBeta: 0 });
  const { parameters, logLikelihood } = fit();
  const [time, pass] = timeTogether(fit, () => plainLogLikelihood(excess, parameters));
  return {
    work: `\`fit-garch\`, ${excess.length.toLocaleString('en-US')} returns, all starts, standard errors`,
    time,
    baseline: { name: 'One plain likelihood pass', time: pass },
    note: requireAgreement(logLikelihood, plainLogLikelihood(excess, parameters), 1e-6),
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

function quantLib(input) {
  const script = readFileSync(new URL('support/quantlib-cds.py', import.meta.url), 'utf8');
  for (const python of PYTHONS) {
    const { status, stdout } = spawnSync(python, ['-c', script], { input: JSON.stringify(input) });
    if (status === 0) return JSON.parse(String(stdout));
  }
}

function cds(): Row {
  const [{ job }] = JSON.parse(readFileSync(new URL('../test/cases/fit-cds.json', import.meta.url), 'utf8'));
  const fit = () => runJob('fit-cds', job.input, {}, true).result.pillars;
  const [time] = timeTogether(fit);
  const row = { work: `\`fit-cds\`, ${fit().length} pillars`, time };
  const theirs = quantLib({ ...job.input, lastMaturity: fit().at(-1).maturity });
  if (!theirs) return { ...row, note: 'QuantLib for Python is not installed' };
  return {
    ...row,
    baseline: { name: `QuantLib ${theirs.version}`, time: theirs.time },
    note: requireAgreement(fit().at(-1).survival, theirs.survival, 1e-4),
  };
}

export async function* rows(): AsyncIterable<Row> {
  yield garch();
  yield chain();
  yield cds();
}
