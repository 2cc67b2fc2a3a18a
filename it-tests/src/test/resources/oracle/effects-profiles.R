# Profile intervals under t and mixture effects whose own parameter is estimated, for SimulatedProfilesTest. Writes
# outlying-groups.csv. The response is Gaussian, so given its scale or component a group's density is a normal one.
set.seed(2)
d <- data.frame(g = rep(1:16, each = 3))
d$y <- round(5 + (ifelse(runif(16) < 0.25, 3, 0) + 0.5 * rt(16, 3))[d$g] + rnorm(48, 0, 0.8), 2)
write.csv(d, "outlying-groups.csv", row.names = FALSE)

means <- tapply(d$y, d$g, mean)
within <- sum((d$y - means[d$g])^2)
group <- function(centre, sd, residual) dnorm(means, centre, sqrt(sd^2 + residual^2 / 3))
mixture <- function(share) {
  list(function(p) {
    share * group(p[1] - (1 - share) * p[4], p[2], p[3]) + (1 - share) * group(p[1] + share * p[4], p[2], p[3])
  }, c(-4, -2, 0, 2, 4))
}
student <- function(p) {
  root <- max(1e-3, abs(p[4]))
  s <- exp(root * seq(-5, 20, 0.1))
  weight <- dchisq(1 / (root * s)^2, 1 / root^2) / s^2
  drop(sapply(s, function(k) group(p[1], k * p[2], p[3])) %*% weight) / sum(weight)
}
models <- list(`mixture:0.3` = mixture(0.3), `mixture:0.5` = mixture(0.5), t = list(student, c(0.1, 0.8)))
for (name in names(models)) {
  deviance <- function(p) {
    -2 * sum(log(models[[name]][[1]](p))) + 32 * log(2 * pi * p[3]^2) + within / p[3]^2 + 16 * log(3)
  }
  starts <- lapply(models[[name]][[2]], function(own) c(5.5, 0.7, 0.8, own))
  tops <- lapply(starts, nlminb, deviance)
  top <- tops[[which.min(sapply(tops, `[[`, "objective"))]]
  cat(name, ": log-likelihood", -top$objective / 2, "at", round(top$par, 4), "\n")
  for (j in 1:3) {
    excess <- function(value) {
      held <- function(p) deviance(append(p, value, j - 1))
      min(sapply(starts, function(from) nlminb(from[-j], held)$objective)) - top$objective - qchisq(0.95, 1)
    }
    centre <- abs(top$par[j])
    least <- c(centre - 2, 0, 0.3)[j]
    lower <- if (excess(least) < 0) least else uniroot(excess, c(least, centre), tol = 1e-5)$root
    cat("  ", round(c(lower, uniroot(excess, centre + c(0, 3), tol = 1e-5)$root), 4), "\n")
  }
}
