# Prints the values that LinksTest and ThresholdsTest expect. Run it in this folder.
suppressMessages({
  library(glmmTMB)
  library(ordinal)
  library(emmeans)
})
options(digits = 8, width = 150)
emm_options(opt.digits = FALSE)
d <- read.csv("trial.csv", stringsAsFactors = TRUE)

# Laplace's approximation with the observed curvature, written out for one random intercept and a mean function.
by_hand <- function(log_density, start) {
  objective <- function(p) {
    -sum(sapply(split(d, d$site), function(rows) {
      joint <- function(b) sum(log_density(rows, p[1] + p[2] * rows$x + b, p[4])) + dnorm(b, 0, exp(p[3]), log = TRUE)
      h <- 1e-3 * exp(p[3])
      mode <- optimize(joint, c(-3.5, 3.5) * exp(p[3]), maximum = TRUE, tol = 1e-12)$maximum
      joint(mode) + log(2 * pi * h^2 / (2 * joint(mode) - joint(mode + h) - joint(mode - h))) / 2
    }))
  }
  best <- optim(start, objective, control = list(reltol = 1e-13, maxit = 3000))
  errors <- sqrt(diag(solve(optimHess(best$par, objective, control = list(ndeps = rep(3e-3, length(start)))))))
  c(-best$value, best$par[1:2], errors[1:2], exp(2 * best$par[3]))
}

# The log-likelihood, the coefficients, their standard errors and the variance.
by_tmb <- function(formula, family, start) {
  fit <- glmmTMB(formula, d, family = family, start = start)
  unname(c(logLik(fit), fixef(fit)$cond, sqrt(diag(vcov(fit)$cond)), VarCorr(fit)$cond$site[1]))
}

for (link in c("log", "sqrt", "inverse")) {
  family <- gaussian(link)
  centre <- family$linkfun(mean(d$normal))
  start <- list(beta = c(centre, 0), theta = log(centre / 10))
  cat("gaussian", link, by_tmb(normal ~ x + (1 | site), family, start), "\n")
}
cat("cauchit", by_hand(function(rows, eta, own) {
  dbinom(rows$hits, rows$trials, pcauchy(eta), log = TRUE)
}, c(0, 0, 0)), "\n")
cat("identity", by_hand(function(rows, eta, own) {
  dbinom(rows$hits + 4, rows$trials + 8, eta, log = TRUE)
}, c(0.5, 0, -3)), "\n")

# Precision weights, and responses below zero.
cat("weighted, with", sum(d$normal < 8), "negative:", by_hand(function(rows, eta, own) {
  dnorm(rows$normal - 8, exp(eta), exp(own) / sqrt(rows$w), log = TRUE)
}, c(0.5, 0, -1, 0.5)), "\n")

for (top in 5:6) {
  d$y <- factor(pmin(d$count, top), ordered = TRUE)
  for (structure in c("flexible", "symmetric", "equidistant")) {
    fit <- clmm(y ~ x + (1 | site), data = d, threshold = structure, control = clmm.control(gradTol = 1e-7))
    own <- seq_along(fit$alpha)
    cat(top, structure, logLik(fit), fit$edf, fit$beta, "\n")
    cat("  thresholds", fit$tJac %*% fit$alpha, "\n")
    cat("  errors", sqrt(diag(fit$tJac %*% vcov(fit)[own, own] %*% t(fit$tJac))), "\n")
  }
}
d$y <- factor(pmin(d$count, 5), ordered = TRUE)
cat("quadrature", logLik(clmm(y ~ x + (1 | site), data = d, threshold = "equidistant", nAGQ = 15)), "\n")
print(emmeans(clm(y ~ arm + x, data = d, threshold = "symmetric"), ~arm, mode = "mean.class"))
quasi <- MASS::glmmPQL(normal ~ x, ~ 1 | site, gaussian("log"), d, niter = 100, verbose = FALSE)
cat("pql", nlme::fixef(quasi), nlme::getVarCov(quasi), quasi$sigma^2, "\n")
