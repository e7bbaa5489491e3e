"""Times Python's arch on the returns given on standard input: each model's fit, with robust standard errors."""
import json, sys, time
import arch
import numpy

given = json.load(sys.stdin)
# arch's optimiser wants returns in percent.
returns = 100 * numpy.array(given["returns"])
FORMS = {"garch": {}, "gjr": {"o": 1}, "egarch": {"vol": "EGARCH", "o": 1}}


def fit(model, shocks):
    distribution = "t" if shocks == "student" else "normal"
    fitted = arch.arch_model(returns, dist=distribution, **FORMS[model]).fit(disp="off")
    fitted.std_err
    return fitted


def measure(candidate):
    times = []
    for _ in range(9):
        start = time.process_time()
        fitted = fit(**candidate)
        times.append(1000 * (time.process_time() - start))
    return {"time": numpy.median(times), "logLikelihood": fitted.loglikelihood + len(returns) * numpy.log(100)}


json.dump({"version": arch.__version__, "fits": [measure(one) for one in given["candidates"]]}, sys.stdout)
