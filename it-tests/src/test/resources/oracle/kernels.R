# Writes field.csv, and prints the values that KernelTermTest expects. Run from this folder.
library(glmmTMB)
set.seed(5)
n <- 72
field <- data.frame(g = rep(1:2, each = n / 2), east = round(runif(n, 0, 10), 1), north = round(runif(n, 0, 10), 1),
                    rater = sample(6, n, TRUE), x = round(rnorm(n), 2))
repeated <- seq(5, n, 9)
field[repeated, c("east", "north")] <- field[repeated + 1, c("east", "north")]
field$step <- c(sort(sample(50, n / 2)), sort(sample(50, n / 2)))
apart <- as.matrix(dist(field[c("east", "north")]))
together <- outer(field$g, field$g, "==")
draw <- function(covariance) drop(crossprod(chol(covariance * together + diag(1e-9, n)), rnorm(n)))
surface <- draw((1 + apart / 1.5) * exp(-apart / 1.5))
series <- draw(0.8^as.matrix(dist(field$step)))
field$y <- round(field$x + 2 * surface + rnorm(6)[field$rater] + rnorm(n, 0, 0.5), 3)
field$count <- rpois(n, exp(1.5 + 0.3 * field$x + 0.8 * surface + 0.4 * rnorm(6)[field$rater]))
field$z <- round(field$x + 2 * series + rnorm(6)[field$rater] + rnorm(n, 0, 0.7), 3)
field$events <- rpois(n, exp(1.5 + 0.3 * field$x + 0.8 * series))
write.csv(field, "field.csv", row.names = FALSE)

field <- transform(field, g = factor(g), place = numFactor(east, north), time = numFactor(step))
show <- function(response, term, family, reml = FALSE) {
  fit <- glmmTMB(reformulate(c("x", term, "(1|rater)"), response), field, family = family, REML = reml)
  theta <- exp(getME(fit, "theta"))
  cat(response, term, reml,
      sprintf("%.6f", c(logLik(fit), sqrt(vcov(fit)$cond[2, 2]), theta[1]^2, theta[-c(1, length(theta))])),
      "error of the second:", theta[2] * sqrt(vcov(fit, full = TRUE)[4, 4]), "\n")
}
for (kernel in c("exp", "gau")) {
  term <- paste0(kernel, "(0 + place|g)")
  show("y", term, gaussian)
  show("y", term, gaussian, TRUE)
}
show("count", "exp(0 + place|g)", poisson)
show("z", "ou(0 + time|g)", gaussian)
show("z", "ou(0 + time|g)", gaussian, TRUE)
show("events", "ou(0 + time|g)", poisson)

# glmmTMB takes minutes over mat, so its likelihood is maximised directly.
matern <- function(p) {
  x <- apart / exp(p[2])
  v <- exp(p[3])
  kernel <- ifelse(x > 0, x^v * besselK(x, v) / (2^(v - 1) * gamma(v)), 1)
  root <- chol(exp(p[1]) * kernel * together + exp(p[4]) * outer(field$rater, field$rater, "==") + diag(exp(p[5]), n))
  left <- lm.fit(backsolve(root, cbind(1, field$x), transpose = TRUE),
                 backsolve(root, field$y, transpose = TRUE))$residuals
  sum(log(diag(root))) + sum(left^2) / 2 + n / 2 * log(2 * pi)
}
best <- nlminb(c(1, 0.5, 0.5, 0, -1), matern, upper = 4)
cat("y mat", sprintf("%.6f", c(-best$objective, exp(best$par[1:3]))), "\n")
