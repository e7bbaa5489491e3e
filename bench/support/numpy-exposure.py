"""Exposure of a call less a put, revalued on every path. Prints the CVA, the peak PFE and the milliseconds of processor time."""
import json
import sys
import time

import numpy as np
from scipy.special import ndtr


def exposure(paths, dates, spot=100, strike=100, years=2, rate=0.04, vol=0.3, intensity=0.05, loss=0.6):
    step = years / dates
    t = (np.arange(dates) + 0.5)[:, None] * step
    shocks = np.random.default_rng(1).standard_normal((dates, paths)) * np.sqrt(np.diff(t, axis=0, prepend=0))
    s = spot * np.exp((rate - vol**2 / 2) * t + vol * shocks.cumsum(axis=0))
    deviation, cash = vol * np.sqrt(years - t), strike * np.exp(-rate * (years - t))
    d1 = np.log(s / cash) / deviation + deviation / 2
    call, put = s * ndtr(d1) - cash * ndtr(d1 - deviation), cash * ndtr(deviation - d1) - s * ndtr(-d1)
    exposed = np.maximum(call - put, 0)
    defaults = np.exp(-intensity * (t - step / 2)) - np.exp(-intensity * (t + step / 2))
    return loss * (defaults * np.exp(-rate * t) * exposed).sum(axis=0).mean(), np.quantile(exposed, 0.95, axis=1).max()


size, times = json.load(sys.stdin), []
for _ in range(5):
    start = time.process_time()
    cva, peak = exposure(size["paths"], size["dates"])
    times.append(1000 * (time.process_time() - start))
print(json.dumps({"cva": cva, "peak": peak, "time": sorted(times)[2], "version": np.__version__}))
