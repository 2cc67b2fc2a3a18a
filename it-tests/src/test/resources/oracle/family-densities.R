# Writes family-densities.csv: log-densities at ordinary and extreme values, from R's own functions or by brute force.
# The mean is that before any truncation, and `own` holds the family's numbers as Dusky reports them.

log_sum <- function(x) {
  top <- which.max(x)
  x[top] + log1p(sum(exp(x[-top] - x[top])))
}

# A product of ratios, since dnbinom loses digits near the Poisson limit.
negative_binomial <- function(y, mean, size) {
  if (y > 1000) {
    return(dnbinom(y, mu = mean, size = size, log = TRUE))
  }
  sum(log1p((seq_len(y) - 1) / size)) + y * log(mean) - lgamma(y + 1) - (y + size) * log1p(mean / size)
}

generalized_poisson <- function(y, mean, phi) {
  theta <- mean / sqrt(phi)
  rate <- theta + (1 - 1 / sqrt(phi)) * y
  log(theta / rate) + dpois(y, rate, log = TRUE)
}

conway_maxwell_poisson <- function(y, mean, phi) {
  reach <- 80 * min(sqrt(phi * mean) + phi, mean + 1) + 50
  counts <- seq(max(0, floor(mean - reach)), mean + reach)
  base <- dpois(counts, max(1, mean), log = TRUE)
  terms <- function(tilt) (base - max(base)) / phi + tilt * (counts - floor(mean))
  gap <- function(tilt) sum((counts - mean) * exp(terms(tilt) - log_sum(terms(tilt))))
  tilt <- uniroot(gap, c(-1, 1) / (1 + mean), extendInt = "upX", tol = 1e-18)$root
  terms(tilt)[counts == y] - log_sum(terms(tilt))
}

tweedie <- function(y, mean, dispersion, power) {
  claims <- mean^(2 - power) / (dispersion * (2 - power))
  if (y == 0) {
    return(-claims)
  }
  j <- seq_len(2e6)
  scale <- dispersion * (power - 1) * mean^(power - 1)
  log_sum(dpois(j, claims, log = TRUE) + dgamma(y, j * (2 - power) / (power - 1), scale = scale, log = TRUE))
}

ordered_beta <- function(y, mean, precision, zero_odds, one_odds) {
  above <- plogis(qlogis(mean) - c(log(zero_odds), -log(one_odds)))
  if (y == 0 || y == 1) {
    return(log(if (y == 0) 1 - above[1] else above[2]))
  }
  log(above[1] - above[2]) + dbeta(y, mean * precision, (1 - mean) * precision, log = TRUE)
}

beta_binomial <- function(y, mean, precision, trials = 40) {
  rising <- function(x, n) sum(log(x + (seq_len(n) - 1) / precision))
  lchoose(trials, y) + rising(mean, y) + rising(1 - mean, trials - y) - rising(1, trials)
}

log_normal <- function(y, mean, sd) {
  variance <- log1p((sd / mean)^2)
  dlnorm(y, log(mean) - variance / 2, sqrt(variance), log = TRUE)
}

rows <- function(family, density, points, ...) {
  grid <- merge(as.data.frame(matrix(points, ncol = 2, byrow = TRUE)), expand.grid(...), by = NULL)
  own <- grid[-(1:2)]
  data.frame(
    family = family, y = grid[[1]], mean = grid[[2]],
    own = apply(own, 1, function(values) paste0(names(own), "=", values, collapse = " ")),
    log = apply(grid, 1, function(values) do.call(density, as.list(unname(values))))
  )
}

counts <- function(family, density, points, ...) {
  truncated <- function(y, ...) density(y, ...) - log(-expm1(density(0, ...)))
  rbind(
    rows(family, density, c(0, 3.3, points), ...),
    rows(paste0("truncated_", family), truncated, points, ...)
  )
}

small <- c(1, 1e-7, 2, 0.4, 4, 3.3, 60, 45)
huge <- c(small, 1e9 + 3e4, 1e9)
all <- rbind(
  rows("truncated_poisson", function(y, m, none) dpois(y, m, log = TRUE) - log(-expm1(-m)), huge, none = 0),
  counts("nbinom2", negative_binomial, huge, theta = c(0.01, 2, 17)),
  counts("nbinom2", negative_binomial, small, theta = 1e10),
  counts("nbinom1", function(y, m, phi) negative_binomial(y, m, m / phi), huge, phi = c(1e4, 2)),
  counts("nbinom1", function(y, m, phi) negative_binomial(y, m, m / phi), small, phi = c(0.01, 1e-10)),
  counts("genpois", generalized_poisson, huge, phi = c(1.5, 400)),
  counts("genpois", generalized_poisson, c(4, 3.3, 60, 45, 1e9 + 3e4, 1e9), phi = c(0.3, 1)),
  counts("compois", conway_maxwell_poisson, small, phi = c(0.02, 0.5, 1, 4, 1e6)),
  rows("compois", conway_maxwell_poisson, c(900, 1000, 20300, 20000), phi = c(0.01, 9, 200, 1e5)),
  rows("compois", conway_maxwell_poisson, c(1e8 + 9e3, 1e8), phi = c(0.2, 1)),
  rows("betabinomial", beta_binomial, c(0, 0.3, 13, 0.3, 40, 0.999, 1, 1e-6), precision = c(0.01, 5, 1e10)),
  rows("tweedie", tweedie, c(0, 2, 1e-4, 2, 3.1, 2, 900, 1000), dispersion = c(0.02, 3), power = c(1.02, 1.5, 1.999)),
  rows("t_family", function(y, m, s, df) dt((y - m) / s, df, log = TRUE) - log(s), c(1, 1.5, -40, 3),
    scale = 2, df = c(0.3, 4, 31, 1e9)
  ),
  rows("lognormal", log_normal, c(2, 2.01, 1e-3, 5, 1e6, 1e6 + 1), sd = c(0.5, 100)),
  rows("inverse.gaussian", function(y, m, phi) statmod::dinvgauss(y, m, dispersion = phi, log = TRUE),
    c(2, 2.01, 0.01, 5, 1e6, 3e5),
    dispersion = c(1e-4, 3)
  ),
  rows("ordbeta", ordered_beta, c(0, 0.3, 1, 0.3, 0.301, 0.3, 1e-9, 0.001),
    precision = c(0.2, 8, 1e6), `zero-odds` = 0.1, `one-odds` = c(1e-6, 2)
  )
)
write.csv(all, "family-densities.csv", row.names = FALSE, quote = FALSE)
