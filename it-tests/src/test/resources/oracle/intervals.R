# Prints the values that IntervalCoxTest expects. Run it in this folder.
library(survival)
trial <- transform(read.csv("trial.csv"), start = floor(time * (visit - 1) / 5) - 1)
for (ties in c("efron", "breslow")) {
  fit <- coxph(Surv(start, time, status) ~ x + offset(z / 4) + strata(sex), trial,
               weights = w, ties = ties, robust = FALSE)
  cat(ties, format(c(coef(fit), sqrt(fit$var), fit$loglik[2], resid(fit)[2], fit$nevent), digits = 9), "\n")
  fit <- coxph(Surv(start, time, status) ~ x + frailty(site, dist = "gauss", method = "reml",
                                                       sparse = FALSE, eps = 1e-8),
               trial, ties = ties, control = coxph.control(outer.max = 200, iter.max = 100, eps = 1e-11))
  cat(ties, format(c(coef(fit)[1], sqrt(fit$var[1, 1]), fit$history[[1]]$theta), digits = 9), "\n")
}
