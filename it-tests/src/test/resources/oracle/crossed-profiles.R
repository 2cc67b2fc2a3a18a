# Profile intervals of the exact likelihood, by plain sums, for SimulatedProfilesTest. Writes crossed-blocks.csv.
# In each block six raters are crossed with two items, the second treated. Given the items' effects the raters are
# independent, so the integral over a block's eight effects is a matrix product on a grid.
set.seed(4)
d <- expand.grid(x = 0:1, r = 1:6, block = 1:14)
d$rater <- paste0("r", d$block, "_", d$r)
d$item <- paste0("i", d$block, "_", d$x)
scale <- sqrt(3 / rchisq(14, 3))[d$block]
effects <- rnorm(84, 0, 0.9)[factor(d$rater)] + rnorm(28, 0, 0.7)[factor(d$item)]
d$y <- rbinom(nrow(d), 2, plogis(-0.4 + 0.8 * d$x + scale * effects))
write.csv(d[c("rater", "item", "x", "y")], "crossed-blocks.csv", row.names = FALSE, quote = FALSE)

patterns <- table(d$block[d$x == 0], factor(d$y[d$x == 0] + 3 * d$y[d$x == 1], 0:8))
z <- seq(-5.6, 5.6, 0.28)
w <- dnorm(z) / sum(dnorm(z))
blocks <- function(intercept, slope, rater, item) {
  eta <- intercept + outer(rater * z, item * z, "+")
  density <- function(eta) list(plogis(-eta)^2, 2 * plogis(eta) * plogis(-eta), plogis(eta)^2)
  first <- density(eta)
  second <- density(eta + slope)
  logs <- sapply(0:8, function(k) log(1e-300 + crossprod(w * first[[k %% 3 + 1]], second[[k %/% 3 + 1]])))
  drop(exp(patterns %*% t(logs)) %*% c(outer(w, w)))
}
student <- function(p, root) {
  df <- 1 / root^2
  s <- exp(root * seq(-3.5, 9, 0.5))
  weight <- dchisq(df / s^2, df) / s^2
  drop(sapply(s, function(k) blocks(p[1], p[2], k * p[3], k * p[4])) %*% weight) / sum(weight)
}
models <- list(
  normal = list(function(p) blocks(p[1], p[2], p[3], p[4]), list(NULL)),
  `mixture:0.25` = list(function(p) {
    0.25 * blocks(p[1] - 0.75 * p[5], p[2], p[3], p[4]) + 0.75 * blocks(p[1] + 0.25 * p[5], p[2], p[3], p[4])
  }, list(-2, 2)),
  `t:4` = list(function(p) student(p, 0.5), list(NULL)))
for (name in names(models)) {
  deviance <- function(p) -2 * sum(log(models[[name]][[1]](p)))
  starts <- lapply(models[[name]][[2]], function(own) c(0, 0.8, 1, 0.8, own))
  tops <- lapply(starts, nlminb, deviance)
  top <- tops[[which.min(sapply(tops, `[[`, "objective"))]]
  cat(name, ": log-likelihood", -top$objective / 2, "at", round(top$par, 4), "\n")
  for (j in 1:4) {
    excess <- function(value) {
      least <- min(sapply(tops, function(from) {
        nlminb(pmax(from$par, c(-Inf, -Inf, 0.3, 0.3, -Inf)[seq_along(from$par)])[-j],
               function(p) deviance(append(p, value, j - 1)), control = list(rel.tol = 1e-7))$objective
      }))
      sqrt(max(0, least - top$objective)) - qnorm(0.975)
    }
    centre <- if (j > 2) abs(top$par[j]) else top$par[j]
    least <- if (j > 2) 0 else centre - 1.5
    lower <- if (j > 2 && excess(0) < 0) 0 else uniroot(excess, c(least, centre), tol = 1e-4)$root
    cat("  ", round(c(lower, uniroot(excess, centre + c(0, 1.5), tol = 1e-4)$root), 4), "\n")
  }
}
