# Writes inflated.csv, and prints the values that SeveralPredictorsTest expects.
library(glmmTMB)
set.seed(3)
n <- 600
d <- data.frame(g = rep(1:30, 20), x = round(rnorm(n), 2), arm = sample(c("a", "b"), n, TRUE), w = sample(3, n, TRUE))
kept <- runif(n) > plogis(-0.7 + 0.8 * d$x + rnorm(30, 0, 0.8)[d$g])
mu <- exp(1.6 + 0.4 * d$x + 0.3 * (d$arm == "b") + rnorm(30, 0, 0.4)[d$g])
d$count <- kept * rnbinom(n, size = ifelse(d$arm == "a", 2, 6), mu = mu)
d$amount <- round(kept * rgamma(n, 4, 4 / mu), 3)
d$hits <- kept * rbinom(n, 12, plogis(log(mu) - 1.5))
d$normal <- round(100 * rnorm(n, log(mu), exp(0.3 * d$x + rnorm(30, 0, 0.5)[d$g])), 1)
d$plain <- rbinom(n, 4, 0.5)
write.csv(d, "inflated.csv", row.names = FALSE)

show <- function(fit) {
  zero <- summary(fit)$coefficients$zi
  print(c(logLik(fit), summary(fit)$coefficients$cond["x", 1:2], zero[nrow(zero), 1:2]), digits = 9)
  invisible(fit)
}
mixture <- show(glmmTMB(count ~ x + arm + (1 | g), d, nbinom2, ziformula = ~ x + (1 | g), dispformula = ~arm))
hurdle <- show(glmmTMB(count ~ x + arm + (1 | g), d, truncated_nbinom2, ziformula = ~ x + (1 | g)))
show(glmmTMB(amount ~ x + arm + (1 | g), d, ziGamma("log"), ziformula = ~x))
show(glmmTMB(cbind(hits, 12 - hits) ~ x + arm + (1 | g), d, binomial, ziformula = ~x))
show(glmmTMB(count ~ x + arm + (1 | g), d, poisson, ziformula = ~ x + (1 | g), weights = w))
for (fit in list(mixture, hurdle)) {
  for (type in c("response", "conditional", "zprob")) {
    print(unname(unlist(predict(fit, d[1, ], type = type, se.fit = TRUE))), digits = 7)
  }
}
