# Writes field.csv, and prints the values that KernelTermTest expects. Run from this folder.
library(glmmTMB)
set.seed(5)
n <- 72
field <- data.frame(g = rep(1:2, each = n / 2), east = round(runif(n, 0, 10), 1), north = round(runif(n, 0, 10), 1),
                    rater = sample(6, n, TRUE), x = round(rnorm(n), 2))
field[c(5, 50), c("east", "north")] <- field[c(6, 51), c("east", "north")]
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
  cat(response, term, reml, sprintf("%.6f", c(logLik(fit), sqrt(vcov(fit)$cond[2, 2]), theta[1]^2, theta[-c(1, length(theta))])),
      "error of the second:", theta[2] * sqrt(vcov(fit, full = TRUE)[4, 4]), "\n")
}
for (kernel in c("exp", "gau", "mat")) {
  term <- paste0(kernel, "(0 + place|g)")
  show("y", term, gaussian)
  show("y", term, gaussian, TRUE)
  show("count", term, poisson)
}
show("z", "ou(0 + time|g)", gaussian)
show("z", "ou(0 + time|g)", gaussian, TRUE)
show("events", "ou(0 + time|g)", poisson)
