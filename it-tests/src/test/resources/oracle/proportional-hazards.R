# Writes proportional-hazards.csv: survival's score tests for the first two terms. Run it in this folder.
library(survival)
trial <- transform(read.csv("trial.csv"), one = 1)

tested <- function(formula, ties = "efron", weights = "one") {
  trial$weight <- as.numeric(trial[[weights]])
  fit <- do.call(coxph, list(as.formula(formula), trial, weights = quote(weight), ties = ties, robust = FALSE))
  tests <- cox.zph(fit)$table
  data.frame(formula, ties, weights, first = tests[1, "chisq"], second = tests[2, "chisq"], p = tests[2, "p"])
}

write.csv(rbind(
  tested("Surv(time, status) ~ x + arm"),
  tested("Surv(time, status) ~ x + arm", ties = "breslow"),
  tested("Surv(time, status) ~ x + arm", weights = "w"),
  tested("Surv(time, status) ~ z + arm + strata(sex)"),
  tested("Surv(floor(time * (visit - 1) / 5) - 1, time, status) ~ x + arm")
), "proportional-hazards.csv", row.names = FALSE)
