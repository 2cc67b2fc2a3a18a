# Prints the values that the tests expect of the salamander data where no paper or package gives them. Each comes from
# its paper's equations in dense matrices. Run it in this folder; it needs base R alone.
options(digits = 7)
all <- read.csv("../../../../../examples/salamander.csv")
indicators <- function(values) outer(values, unique(values), "==") + 0
matrices <- function(rows) {
  list(y = rows$mate, cross = rows$cross, x = outer(rows$cross, sort(unique(rows$cross)), "==") + 0,
       z = list(indicators(rows$female), indicators(rows$male)),
       same = list(outer(rows$female, rows$female, "=="), outer(rows$male, rows$male, "==")),
       p = ave(rows$mate, rows$cross))
}
projection <- function(v, x) {
  w <- solve(v)
  w - w %*% x %*% solve(t(x) %*% w %*% x, t(x) %*% w)
}

# Schall (1991), ML, first experiment: Fisher scoring on the working model's score reaches the fixed point.
d <- matrices(all[all$experiment == 1, ])
variances <- c(1, 0.1)
predictor <- qlogis(d$p)
for (round in 1:300) {
  weights <- dlogis(predictor)
  working <- predictor + (d$y - plogis(predictor)) / weights
  v <- diag(1 / weights) + variances[1] * d$same[[1]] + variances[2] * d$same[[2]]
  residuals <- drop(projection(v, d$x) %*% working)
  predictor <- working - residuals / weights
  slopes <- lapply(d$same, function(same) solve(v, same + 0))
  score <- sapply(1:2, function(a) residuals %*% d$same[[a]] %*% residuals - sum(diag(slopes[[a]])))
  information <- outer(1:2, 1:2, Vectorize(function(a, b) sum(slopes[[a]] * t(slopes[[b]]))))
  variances <- variances + solve(information, score) / 2
}
cat("pql-ml, experiment 1:", variances, "\n")

# Drum and McCullagh (1993). The design is balanced, so the cell means are the proportions.
nodes <- seq(-8, 8, by = 0.25)
masses <- dnorm(nodes) / sum(dnorm(nodes))
averaged <- function(centres, variance) drop(plogis(outer(centres, sqrt(variance) * nodes, "+")) %*% masses)
exact <- function(d, variances) {
  means <- drop(crossprod(d$x, d$y) / colSums(d$x))
  logits <- sapply(means, function(p) uniroot(function(t) averaged(t, sum(variances)) - p, c(-9, 9), tol = 1e-13)$root)
  v <- 0
  for (a in 1:2) {
    given <- sapply(logits, function(t) averaged(t + sqrt(variances[a]) * nodes, variances[3 - a]))
    v <- v + d$same[[a]] * (d$x %*% (crossprod(given, masses * given) - tcrossprod(means)) %*% t(d$x))
  }
  diag(v) <- d$p * (1 - d$p)
  v
}
taylor <- function(d, variances) {
  v <- tcrossprod(d$p * (1 - d$p)) * (variances[1] * d$same[[1]] + variances[2] * d$same[[2]])
  diag(v) <- d$p * (1 - d$p)
  v
}
scoring_step <- function(d, covariance, variances) {
  p <- projection(covariance(d, variances), d$x)
  slopes <- lapply(1:2, function(a) {
    step <- 1e-5 * (1:2 == a)
    p %*% (covariance(d, variances + step) - covariance(d, variances - step)) / 2e-5
  })
  score <- sapply(slopes, function(s) d$y %*% s %*% p %*% d$y - sum(diag(s)))
  variances + solve(outer(1:2, 1:2, Vectorize(function(a, b) sum(slopes[[a]] * t(slopes[[b]])))), score)
}
report <- function(name, d, covariance, variances) {
  contrast <- d$x %*% (c(0, 1, -1, 0) / colSums(d$x))
  cat(name, variances, " RW - WR error:", sqrt(t(contrast) %*% covariance(d, variances) %*% contrast), "\n")
}
for (experiment in c(3, 0)) {
  d <- matrices(all[experiment == 0 | all$experiment == experiment, ])
  cat("experiment", experiment, "\n")
  converge <- function(covariance) Reduce(function(at, round) scoring_step(d, covariance, at), 1:25, c(0.5, 0.5))
  report("reml-exact", d, exact, converge(exact))
  report("reml-taylor", d, taylor, converge(taylor))
  report("reml-taylor-1", d, taylor, scoring_step(d, taylor, c(0, 0)))
  # Moments: the sums of squares of the animals' totals of residuals equal their expectations.
  centre <- diag(length(d$y)) - d$x %*% solve(crossprod(d$x), t(d$x))
  forms <- lapply(d$same, function(same) centre %*% same %*% centre)
  expected <- function(variances) sapply(forms, function(form) sum(form * taylor(d, variances)))
  slopes <- cbind(expected(c(1, 0)), expected(c(0, 1))) - expected(c(0, 0))
  report("moments", d, taylor, solve(slopes, sapply(forms, function(form) d$y %*% form %*% d$y) - expected(c(0, 0))))
}

# Singh and Wu's additive model: each animal's share depends on its own population.
d <- matrices(all)
deviance <- function(shares) {
  spread <- sqrt(d$p * (1 - d$p))
  v <- d$same[[1]] * tcrossprod(spread * sqrt(shares[1 + (all$female_pop == "W")])) +
    d$same[[2]] * tcrossprod(spread * sqrt(shares[3 + (all$male_pop == "W")]))
  diag(v) <- spread^2
  drop((d$y - d$p) %*% solve(v, d$y - d$p)) + determinant(v)$modulus[1]
}
best <- optim(rep(0.15, 4), deviance, method = "L-BFGS-B", lower = 0.01, upper = 0.4, control = list(factr = 10))
cat("additive: female shares", best$par[1:2], " male shares", best$par[3:4], " deviance", best$value, "\n")

# The exact likelihood, by importance sampling in each block of 20 animals from a normal about the posterior's mode.
set.seed(1)
draws <- 100000
start <- c(1.03, 0.32, -1.95, 0.99, 1.38, 1.24)
blocks <- lapply(split(all, paste(all$experiment, all$block)), function(rows) {
  d <- matrices(rows)
  z <- do.call(cbind, d$z)
  term <- rep(1:2, sapply(d$z, ncol))
  mode <- numeric(ncol(z))
  for (step in 1:30) {
    predictor <- drop(d$x %*% start[1:4] + z %*% mode)
    precision <- crossprod(z, dlogis(predictor) * z) + diag(1 / start[4 + term])
    mode <- mode + solve(precision, crossprod(z, d$y - plogis(predictor)) - mode / start[4 + term])
  }
  standard <- matrix(rnorm(ncol(z) * draws / 2), ncol(z))
  standard <- cbind(standard, -standard)
  effects <- drop(mode) + 1.1 * backsolve(chol(precision), standard)
  parts <- lapply(1:2, function(a) d$z[[a]] %*% effects[term == a, ])
  list(d = d, parts = parts, random = parts[[1]] + parts[[2]], squares = rowsum(effects^2, term),
       counts = tabulate(term), proposal = -colSums(standard^2) / 2)
})
score <- function(at) {
  rowSums(sapply(blocks, function(b) {
    predictor <- drop(b$d$x %*% at[1:4]) + b$random
    logs <- colSums(plogis((2 * b$d$y - 1) * predictor, log.p = TRUE)) - colSums(b$squares / at[5:6]) / 2 - b$proposal
    weights <- proportions(exp(logs - max(logs)))
    residuals <- b$d$y - plogis(predictor)
    # A variance's score can be taken through the prior or through the data; their errors partly cancel.
    by_prior <- b$squares %*% weights / at[5:6] - b$counts
    by_data <- sapply(b$parts, function(part) colSums(part * residuals) %*% weights)
    c(crossprod(b$d$x, residuals %*% weights), (by_prior + by_data) / (4 * at[5:6]))
  }))
}
here <- score(start)
hessian <- sapply(1:6, function(j) (score(start + 1e-4 * (1:6 == j)) - here) / 1e-4)
cat("exact:", (start - solve(hessian, here))[5:6], "\n")
