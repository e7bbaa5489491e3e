# Fits GARCH to fGarch's own DEM/GBP returns, the standard benchmark. Prints one line each for the version, the median
# time in ms, the estimates of mu, omega, alpha and beta, and the returns in percent.
suppressMessages(library(fGarch))
data(dem2gbp)
returns <- dem2gbp[, 1]
fit <- function() garchFit(~ garch(1, 1), returns, trace = FALSE)
times <- replicate(9, 1000 * sum(system.time(fit())[1:2]))
cat(as.character(packageVersion("fGarch")), "\n")
for (values in list(median(times), coef(fit()), returns)) cat(sprintf("%.12g", values), "\n")
