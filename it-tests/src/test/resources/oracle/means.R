# Writes nested.csv and gaps.csv, and prints the values that the tests of means, terms and occasions expect.
# Run it in this folder.
suppressMessages({
  library(lmerTest)
  library(emmeans)
  library(glmmTMB)
  library(nlme)
  library(survival)
})
options(digits = 8, width = 150)
emm_options(opt.digits = FALSE, lmer.df = "satterthwaite", msg.nesting = FALSE)
set.seed(12)

# Families in populations in species, of unequal numbers, crossed with a treatment. Labels are unique or reused.
tree <- data.frame(sp = rep(c("a", "b", "c"), c(3, 6, 3)),
                   p = paste0("p", c(1, 1, 2, 1, 2, 2, 2, 3, 3, 2, 3, 3)),
                   f = paste0("f", c(1, 2, 1, 1, 1, 2, 3, 1, 2, 1, 1, 2)))
tree$pop <- paste0(tree$sp, tree$p)
tree$fam <- paste0(tree$pop, tree$f)
d <- merge(tree, expand.grid(trt = c("u", "v"), g = 1:6))
d <- d[sort(sample(nrow(d), 110)), ]
d$x <- round(rnorm(110), 2)
effect <- rnorm(6, 0, 0.8)[d$g]
d$y <- round(rnorm(12)[factor(d$fam)] + 0.4 * (d$trt == "v") + 0.3 * d$x + effect + rnorm(110), 2)
d$k <- rpois(110, exp(-1.5 + 1.6 * effect))
d$time <- round(rexp(110, exp(0.3 * d$y)), 4)
write.csv(d, "nested.csv", row.names = FALSE, quote = FALSE)

fit <- function(terms) suppressMessages(lmer(reformulate(c(terms, "(1 | g)"), "y"), d))
means <- function(terms, by) {
  cat(terms, "by", by, "\n")
  print(as.data.frame(suppressMessages(emmeans(fit(terms), by))))
}
for (terms in c("sp/pop", "sp + pop", "sp/p", "sp/p/f + trt + x", "sp + pop + fam + trt + x",
    "sp/p * trt")) means(terms, "sp")
means("sp/p/f + trt + x", "trt")
means("sp/p", "p")
print(as.data.frame(pairs(emmeans(fit("sp * p"), ~ sp * p), adjust = "none"))[1:3, ])

# Type II statistics by their definition, from indicators of every level: the fall in the generalised sum of squares.
test <- function(terms, others, term) {
  m <- fit(terms)
  root <- t(chol(as.matrix(sigma(m)^2 * (tcrossprod(getME(m, "Z") %*% getME(m, "Lambda")) + diag(110)))))
  least <- function(parts) {
    columns <- lapply(parts, function(part) model.matrix(reformulate(c("0", part)), d))
    lm.fit(solve(root, do.call(cbind, columns)), solve(root, d$y))
  }
  small <- least(others)
  large <- least(c(others, term))
  df <- large$rank - small$rank
  cat(terms, "|", term, df, (sum(small$residuals^2) - sum(large$residuals^2)) / df, "\n")
}
test("sp + pop", "sp", "pop")
test("sp * p", "p", "sp")
test("sp * p", c("sp", "p"), "sp:p")
test("0 + sp + trt", "trt", "sp")
test("x:sp + x:trt", c("1", "x:trt"), "x:sp")
test("sp:trt + sp:p", "sp:p", "sp:trt")
print(as.data.frame(anova(fit("pop + trt"), type = 2)))
cox <- coxph(Surv(time, rep(1, 110)) ~ pop + x + strata(sp), d)
kept <- head(which(!is.na(coef(cox))), -1)
cat("cox", length(kept), coef(cox)[kept] %*% solve(vcov(cox)[kept, kept], coef(cox)[kept]), "\n")

counts <- glmmTMB(k ~ trt + (1 | g), d, poisson)
print(as.data.frame(emmeans(counts, "trt", type = "response", df = Inf)))

# An autoregression over seven occasions, of which the third and sixth have no response.
gaps <- expand.grid(t = 1:7, g = 1:30)
gaps$y <- round(c(replicate(30, arima.sim(list(ar = 0.7), 7))) + rnorm(210, 0, 0.6), 2)
gaps$y[gaps$t %in% c(3, 6)] <- NA
write.csv(gaps, "gaps.csv", row.names = FALSE, quote = FALSE)
for (terms in c(y ~ 1, y ~ factor(t))) {
  m <- gls(terms, na.omit(gaps), corExp(c(2, 0.2), ~ t | g, nugget = TRUE), method = "ML")
  shape <- coef(m$modelStruct$corStruct, unconstrained = FALSE)
  rho <- exp(-1 / shape[[1]])
  cat(format(terms), "log-likelihood", logLik(m), "rho", rho, "\n")
}
# The best linear predictor of the first group at the third occasion, without fixed effects of time.
m <- update(m, y ~ 1)
shape <- coef(m$modelStruct$corStruct, unconstrained = FALSE)
one <- na.omit(gaps[gaps$g == 1, ])
signal <- function(s, t) (1 - shape[[2]]) * exp(-abs(outer(s, t, "-")) / shape[[1]])
print(coef(m) + signal(3, one$t) %*% solve(signal(one$t, one$t) + diag(shape[[2]], 5), one$y - coef(m)))

# The modified Cholesky model over all seven occasions, by direct maximisation.
wide <- matrix(na.omit(gaps)$y, 5)
deviance <- function(p) {
  lag <- outer(1:7, 1:7, "-")
  inverse <- solve(diag(7) - (lag > 0) * (p[1] + p[2] * lag))
  v <- (inverse %*% diag(exp(p[3] + p[4] * 1:7)) %*% t(inverse))[one$t, one$t] + diag(p[5]^2, 5)
  sum((wide - p[6]) * solve(v, wide - p[6])) + 30 * determinant(2 * pi * v)$modulus
}
best <- nlminb(c(0.5, -0.1, 0, 0, 0.5, 0), deviance)
print(c(-best$objective / 2, best$par))
