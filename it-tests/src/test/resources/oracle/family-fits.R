# Writes family-data.csv, simulated, and family-fits.csv, the Laplace fits of y ~ x + (1 | g) to its columns.
# They are glmmTMB's, but for the two families that its version 1.1.5 lacks, which are fitted by brute force.
library(glmmTMB)
set.seed(3)
n <- 150
data <- data.frame(g = rep(1:15, each = 10), x = round(rnorm(n), 2), trials = sample(5:20, n, TRUE))
eta <- 0.4 * data$x + rnorm(15, sd = 0.6)[data$g]
m <- exp(1 + eta)
p <- plogis(eta)
data$count <- rnbinom(n, mu = m, size = 3)
data$positive <- qnbinom(runif(n, dnbinom(0, mu = m, size = 3), 1), mu = m, size = 3)
data$tight <- rbinom(n, round(6 * m), 0.5)
data$hits <- rbinom(n, data$trials, rbeta(n, 6 * p, 6 * (1 - p)))
data$claims <- signif(rgamma(n, 1.5 * rpois(n, sqrt(m)), scale = sqrt(m) / 1.5), 4)
data$heavy <- round(10 + 3 * eta + rt(n, 4), 3)
data$amount <- signif(rgamma(n, 6, scale = m / 6), 4)
latent <- eta + rlogis(n)
data$share <- ifelse(latent < -2, 0, ifelse(latent > 1.5, 1, signif(rbeta(n, 8 * p, 8 * (1 - p)), 4)))
write.csv(data, "family-data.csv", row.names = FALSE, quote = FALSE)

result <- function(family, response, value, slope, error, variance, own) {
  data.frame(
    family, response, value, slope, error, variance,
    own = paste0(names(own), "=", signif(own, 8), collapse = " "), row.names = NULL
  )
}

peer <- function(family, response, first) {
  left <- if (response == "hits") "cbind(hits, trials - hits)" else response
  start <- if (family == "ordbeta") list(psi = c(-1, 1))
  fit <- glmmTMB(as.formula(paste(left, "~ x + (1 | g)")), data, family = get(family)(), start = start)
  par <- fit$fit$par
  psi <- unname(par[names(par) == "psi"])
  own <- c(setNames(if (first == "none") 0 else exp(par[["betad"]]), first), switch(family,
    tweedie = c(power = 1 + plogis(psi)),
    t_family = c(df = exp(psi)),
    ordbeta = c(`zero-odds` = exp(psi[1]), `one-odds` = exp(-psi[2]))
  ))
  slope <- coef(summary(fit))$cond["x", ]
  result(family, response, c(logLik(fit)), slope[[1]], slope[[2]], VarCorr(fit)$cond$g[1], own)
}

# The log-density is an expression in y, eta and own, which R differentiates.
brute <- function(family, label, density) {
  derivatives <- deriv(density, "eta", c("y", "eta", "own"), hessian = TRUE)
  of_group <- function(rows, par) {
    at <- function(u) derivatives(rows$amount, par[1] + par[2] * rows$x + par[3] * u, exp(par[4]))
    curvature <- function(u) 1 - par[3]^2 * sum(attr(at(u), "hessian"))
    u <- optimize(function(u) sum(at(u)) - u^2 / 2, c(-5, 5), maximum = TRUE)$maximum
    for (step in 1:2) u <- u + (par[3] * sum(attr(at(u), "gradient")) - u) / curvature(u)
    sum(at(u)) - u^2 / 2 - log(curvature(u)) / 2
  }
  groups <- split(data, data$g)
  loss <- function(par) -sum(vapply(groups, of_group, 0, par))
  best <- nlminb(c(1, 0.4, 0.5, -1), loss, lower = c(0, 0, 0.05, -5), upper = c(2, 1, 1.5, 2))
  error <- sqrt(solve(optimHess(best$par, loss))[2, 2])
  own <- setNames(exp(best$par[4]), label)
  result(paste0(family, "(log)"), "amount", -best$objective, best$par[2], error, best$par[3]^2, own)
}

variance <- quote(log(1 + own^2 * exp(-2 * eta)))
fits <- rbind(
  peer("nbinom1", "count", "phi"),
  peer("genpois", "count", "phi"),
  peer("genpois", "tight", "phi"),
  peer("compois", "count", "phi"),
  peer("compois", "tight", "phi"),
  peer("truncated_poisson", "positive", "none"),
  peer("truncated_nbinom1", "positive", "phi"),
  peer("truncated_nbinom2", "positive", "theta"),
  peer("truncated_genpois", "positive", "phi"),
  peer("truncated_compois", "positive", "phi"),
  peer("betabinomial", "hits", "precision"),
  peer("tweedie", "claims", "dispersion"),
  peer("t_family", "heavy", "scale"),
  peer("ordbeta", "share", "precision"),
  brute("lognormal", "sd", bquote(
    -log(y) - log(2 * pi * .(variance)) / 2 - (log(y) - eta + .(variance) / 2)^2 / (2 * .(variance))
  )),
  brute("inverse.gaussian", "dispersion", quote(-log(2 * pi * own * y^3) / 2 - (y * exp(-eta) - 1)^2 / (2 * own * y)))
)
write.csv(fits, "family-fits.csv", row.names = FALSE, quote = FALSE)
