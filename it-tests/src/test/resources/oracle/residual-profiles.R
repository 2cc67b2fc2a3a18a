# Profile intervals from the residual likelihood (2) of Drum and McCullagh (1993), for ResidualProfilesTest.
# The covariance comes from Gauss-Hermite quadrature, with the cell means inside it held at their estimates.
all <- read.csv("../../../../../examples/salamander.csv")
jacobi <- matrix(0, 100, 100)
jacobi[cbind(2:100, 1:99)] <- sqrt(1:99)
rule <- eigen(jacobi, symmetric = TRUE)
z <- rule$values
w <- rule$vectors[1, ]^2
residual <- function(d, means, sd) {
  cell <- as.integer(factor(d$cross))
  total <- sqrt(sum(sd^2))
  eta <- sapply(means, function(m) {
    uniroot(function(e) sum(w * plogis(e + total * z)) - m, c(-40, 40), tol = 1e-12)$root
  })
  pairs <- function(shared, own) {
    given <- sapply(eta, function(e) plogis(e + outer(shared * z, own * z, "+")) %*% w)
    (crossprod(given, w * given) - outer(means, means))[cell, cell]
  }
  covariance <- outer(d$female, d$female, "==") * pairs(sd[1], sd[2]) +
    outer(d$male, d$male, "==") * pairs(sd[2], sd[1])
  diag(covariance) <- (means * (1 - means))[cell]
  root <- chol(covariance)
  fit <- lm.fit(backsolve(root, diag(4)[cell, ], transpose = TRUE), backsolve(root, d$mate, transpose = TRUE))
  list(value = -sum(log(diag(root))) - sum(log(abs(diag(fit$qr$qr)))) - sum(fit$residuals^2) / 2,
       means = unname(fit$coefficients))
}
report <- function(name, d) {
  means <- c(tapply(d$mate, d$cross, mean))
  for (round in 1:8) {
    top <- nlminb(c(1, 1), function(sd) -residual(d, means, sd)$value, lower = 0)
    moved <- residual(d, means, top$par)$means
    if (max(abs(moved - means)) < 1e-7) break
    means <- moved
  }
  cat(name, ": variances", round(top$par^2, 4), "\n")
  for (j in 1:2) {
    excess <- function(value) {
      held <- optimize(function(other) -residual(d, means, append(other, value, j - 1))$value, c(0, 6), tol = 1e-4)
      2 * (held$objective - top$objective) - qchisq(0.95, 1)
    }
    lower <- if (excess(0) < 0) 0 else uniroot(excess, c(0, top$par[j]), tol = 1e-6)$root
    cat("  ", round(c(lower, uniroot(excess, c(top$par[j], 5), tol = 1e-6)$root), 4), "\n")
  }
}
for (experiment in 1:3) report(experiment, all[all$experiment == experiment, ])
report("pooled", all)
report("unbalanced", all[all$experiment == 2 & seq_len(nrow(all)) %% 7 != 0, ])
