"""Bootstraps the fit-cds input on standard input with QuantLib's ISDA engine, and prints its time and last survival."""
import json
import statistics
import sys
import time

import QuantLib as ql

job = json.load(sys.stdin)
today = ql.DateParser.parseISO(job["valuationDate"])
ql.Settings.instance().evaluationDate = today
discount = ql.YieldTermStructureHandle(ql.FlatForward(today, job["rate"], ql.Actual365Fixed()))
last = ql.DateParser.parseISO(job["lastMaturity"])


def survival():
    helpers = [
        ql.SpreadCdsHelper(
            quote["spread"], ql.Period(quote["tenor"]), 1, ql.WeekendsOnly(), ql.Quarterly, ql.Following,
            ql.DateGeneration.CDS2015, ql.Actual360(), job["recovery"], discount, True, True, ql.Date(),
            ql.Actual360(True), True, ql.CreditDefaultSwap.ISDA,
        )
        for quote in job["quotes"]
    ]
    return ql.PiecewiseFlatHazardRate(today, helpers, ql.Actual365Fixed()).survivalProbability(last)


times = []
for _ in range(51):
    start = time.perf_counter()
    answer = survival()
    times.append(1000 * (time.perf_counter() - start))
print(json.dumps({"version": ql.__version__, "time": statistics.median(times), "survival": answer}))
