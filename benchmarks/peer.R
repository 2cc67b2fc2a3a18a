# Usage: Rscript peer.R PACKAGE THREADS FILE FAMILY FORMULA INFLATION DISPERSION PERIOD. Prints the seconds of a fit with
# its standard errors, and its log-likelihood. The fit is repeated for PERIOD seconds, and its best time kept.
given <- setNames(as.list(commandArgs(TRUE)),
                  c("package", "threads", "file", "family", "formula", "inflation", "dispersion", "period"))
suppressMessages(library(given$package, character.only = TRUE))
rows <- read.csv(given$file, stringsAsFactors = TRUE)
is_normal <- given$family == "gaussian"
if (given$package == "survival") given$formula <- sub("\\(1\\|(\\w+)\\)", "frailty.gaussian(\\1)", given$formula)
formula <- as.formula(given$formula)

fitter <- switch(given$package,
  lme4 = function() if (is_normal) lmer(formula, rows) else glmer(formula, rows, given$family),
  glmmTMB = function() {
    glmmTMB(formula, rows, given$family, ziformula = as.formula(given$inflation), REML = is_normal,
            dispformula = as.formula(given$dispersion),
            control = glmmTMBControl(parallel = as.integer(given$threads)))
  },
  survival = function() coxph(formula, rows))

times <- c()
while (sum(times) <= as.numeric(given$period)) {
  started <- Sys.time()
  fit <- suppressWarnings(fitter())
  covariance <- vcov(fit)
  times <- c(times, as.numeric(Sys.time() - started, units = "secs"))
}
# survival reports no integrated likelihood, and glmmTMB's logLik gives none for a singular fit.
reached <- switch(given$package, survival = NaN, glmmTMB = -fit$fit$objective, logLik(fit))
cat(sprintf("%.5f %.7f\n", min(times), reached))
