# Writes repeated.csv, and prints the values that ResidualStructureTest and KenwardRogerTest expect.
library(nlme)
set.seed(1)
d <- expand.grid(t = 1:5, s = 1:40)
d <- transform(d, arm = c("a", "b")[s %% 2 + 1], x = round(rnorm(200), 2), item = sample(12, 200, TRUE),
               w = round(runif(200, 0.5, 2), 2), time = round(t + runif(200, -0.4, 0.4), 2),
               east = round(runif(200), 3), north = round(runif(200), 3))
noise <- c(replicate(40, arima.sim(list(ar = 0.5), 5))) * (1 + d$t / 5)
d$y <- round(d$x + rnorm(40)[d$s] + 0.7 * rnorm(12)[d$item] + sin(6 * d$east) + noise, 2)
d <- d[sample(200, 170), ]
d$row <- 1:170
write.csv(d, "repeated.csv", row.names = FALSE, quote = FALSE)
d <- transform(d[order(d$s, d$t), ], v = factor(t))

show <- function(fit) {
  slope <- c(summary(fit)$tTable["x", 1], sqrt(vcov(fit)["x", "x"]))
  cat(sprintf("%.6f", c(logLik(fit), AIC(fit), slope)), "\n", sep = ", ")
}
by_visit <- varIdent(form = ~ 1 | v)
serial <- gls(y ~ x, d, corAR1(form = ~ t | s))
show(serial)
show(gls(y ~ x, d, corAR1(form = ~ t | s), varFixed(~ I(1 / w))))
show(gls(y ~ x, d, corSymm(form = ~ t | s), by_visit))
show(gls(y ~ x, d, corSymm(form = ~ t | s), varExp(form = ~ x)))
show(gls(y ~ x, d, corCompSymm(form = ~ 1 | s), by_visit))
show(gls(y ~ x, d, corARMA(form = ~ t | s, p = 4)))
show(gls(y ~ x, d, corGaus(form = ~ time | s)))
show(gls(y ~ x, d, corExp(form = ~ east + north)))
show(gls(y ~ x, d, corExp(form = ~ time | s, nugget = TRUE)))
show(lme(y ~ x, d, ~ 1 | s, corAR1(form = ~ t | s), by_visit))
show(lme(y ~ x, d, ~ 1 | s, weights = varExp(form = ~ t)))
show(lme(y ~ x, d, ~ 1 | s, weights = by_visit))
first <- order(d$row)[1:3]
print(c(residuals(serial, type = "normalized")[first], residuals(serial, type = "pearson")[first]), digits = 7)
print(c(logLik(gls(y ~ x, d, corAR1(form = ~ t | s), method = "ML")), serial$sigma^2), digits = 9)

# Kenward and Roger (1997) with dense matrices, for crossed items and AR(1) residuals, in the natural parameters.
x <- model.matrix(~ x + v, d)
covariance <- function(p) {
  p[1] * outer(d$item, d$item, "==") + p[2] * outer(d$s, d$s, "==") * p[3]^abs(outer(d$t, d$t, "-"))
}
deviance <- function(p) {
  inverse <- solve(covariance(p))
  information <- t(x) %*% inverse %*% x
  r <- d$y - x %*% solve(information, t(x) %*% inverse %*% d$y)
  c(determinant(covariance(p))$modulus + determinant(information)$modulus + t(r) %*% inverse %*% r) / 2
}
best <- nlminb(c(0.5, 4, 0.5), deviance, lower = c(0, 0.1, -0.9), upper = c(9, 20, 0.95),
               control = list(rel.tol = 1e-13))$par
weights <- solve(optimHess(best, deviance, control = list(ndeps = rep(1e-3, 3))))
inverse <- solve(covariance(best))
phi <- solve(t(x) %*% inverse %*% x)
images <- lapply(1:3, function(i) {
  (covariance(best + 1e-5 * (1:3 == i)) - covariance(best - 1e-5 * (1:3 == i))) %*% inverse %*% x / 2e-5
})
slopes <- lapply(images, function(image) t(x) %*% inverse %*% image)
over_pairs <- function(term) {
  Reduce(`+`, Map(function(i, j) weights[i, j] * term(i, j), rep(1:3, 3), rep(1:3, each = 3)))
}
adjusted <- phi + 2 * phi %*% over_pairs(function(i, j) {
  t(images[[i]]) %*% inverse %*% images[[j]] - slopes[[i]] %*% phi %*% slopes[[j]]
}) %*% phi
beta <- phi %*% t(x) %*% inverse %*% d$y
for (tested in list(2, 3:6)) {
  l <- length(tested)
  parts <- lapply(slopes, function(slope) {
    solve(phi[tested, tested], (phi %*% slope %*% phi)[tested, tested, drop = FALSE])
  })
  a1 <- over_pairs(function(i, j) sum(diag(parts[[i]])) * sum(diag(parts[[j]])))
  a2 <- over_pairs(function(i, j) sum(diag(parts[[i]] %*% parts[[j]])))
  b <- (a1 + 6 * a2) / (2 * l)
  g <- ((l + 1) * a1 - (l + 4) * a2) / ((l + 2) * a2)
  k <- c(g, l - g, l + 2 - g) / (3 * l + 2 * (1 - g))
  expectation <- 1 / (1 - a2 / l)
  m <- 4 + (l + 2) / ((1 + k[1] * b) / ((1 - k[2] * b)^2 * (1 - k[3] * b)) / expectation^2 - 1)
  wald <- c(beta[tested] %*% solve(adjusted[tested, tested], beta[tested])) / l
  print(c(error = sqrt(adjusted[tested[1], tested[1]]), df = m, f = wald * m / (expectation * (m - 2))), digits = 7)
}

# The best linear predictor of the first subject's response at a sixth visit, and its error.
new <- c(1, 0.5, 0, 0, 0, 0)
between <- best[1] * (d$item == 3) + best[2] * (d$s == 1) * best[3]^(6 - d$t)
left <- new - t(x) %*% inverse %*% between
print(c(new %*% beta + between %*% inverse %*% (d$y - x %*% beta),
        sqrt(best[1] + best[2] - between %*% inverse %*% between + t(left) %*% phi %*% left)), digits = 7)
