# Writes generalised-reml.csv: glmmTMB's restricted fits to the example trial. Run it in this folder.
library(glmmTMB)
trial <- read.csv("../../../../../examples/trial.csv")

restricted <- function(formula, name, family, inflation = "~ 0", dispersion = "~ 1") {
  fit <- glmmTMB(as.formula(formula), trial, family, as.formula(inflation), as.formula(dispersion), REML = TRUE)
  data.frame(formula, family = name, inflation, dispersion,
             value = -fit$fit$objective, variance = VarCorr(fit)$cond[[1]][1, 1])
}

write.csv(rbind(
  restricted("attacks ~ arm + (1|clinic)", "poisson", poisson),
  restricted("attacks ~ arm + visit + offset(log(days)) + (1|patient) + (1|clinic)", "nbinom2", nbinom2),
  restricted("I(attacks > 1) ~ arm + I(visit / 1000) + (1|patient)", "binomial", binomial),
  restricted("cost ~ arm + visit + (visit|patient)", "gamma", Gamma("log")),
  restricted("area ~ arm + (1|patient)", "beta", beta_family),
  restricted("attacks ~ arm + (1|patient)", "poisson", poisson, inflation = "~ 1"),
  restricted("cost ~ arm + (1|patient)", "gamma", Gamma("log"), dispersion = "~ arm")
), "generalised-reml.csv", row.names = FALSE)
