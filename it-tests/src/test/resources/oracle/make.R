# Rewrites trial.csv (simulated) and cases.json (what R's packages make of it). Run it from this folder.
# On Debian: apt-get install r-cran-lme4 r-cran-glmmtmb r-cran-ordinal r-cran-survival r-cran-jsonlite
suppressMessages({library(lme4); library(glmmTMB); library(ordinal); library(survival); library(jsonlite)})

set.seed(11)
n <- 320
d <- data.frame(subject = rep(1:80, each = 4), visit = rep(1:4, 80), x = round(rnorm(n), 3), z = round(runif(n, 1, 3), 3),
                arm = sample(c("a", "b", "c"), n, TRUE), sex = sample(c("f", "m"), n, TRUE), w = sample(1:3, n, TRUE))
d$site <- sprintf("s%02d", (d$subject - 1) %/% 5 + 1)
d$rater <- sprintf("r%02d", ((d$subject - 1) %/% 10 + sample(0:4, n, TRUE)) %% 10 + 1)
effect <- function(group, sd) rnorm(nlevels(factor(group)), 0, sd)[factor(group)]
serial <- c(replicate(80, arima.sim(list(ar = 0.6), 4, sd = 0.5)))
eta <- 0.5 * d$x + 0.4 * (d$arm == "b") + effect(d$site, 0.7) + effect(d$site, 0.4) * d$x + effect(d$rater, 0.5) + serial
d$normal <- round(10 + 2 * eta + rnorm(n) / sqrt(d$w), 3)
d$binary <- rbinom(n, 1, plogis(eta))
d$trials <- sample(5:12, n, TRUE)
d$hits <- rbinom(n, d$trials, plogis(eta))
d$share <- d$hits / d$trials
d$rare <- rbinom(n, d$trials, exp(-1.8 + eta / 4))
d$count <- rpois(n, d$z * exp(0.5 + eta / 2))
d$large <- rpois(n, 30 + 4 * eta)
d$spread <- rnbinom(n, mu = exp(1 + eta / 2), size = 2)
d$positive <- signif(rgamma(n, 6, 6 / exp(1 + eta / 5)), 4)
d$fraction <- signif(rbeta(n, 12 * plogis(eta / 2), 12 * plogis(-eta / 2)), 4)
d$grade <- findInterval(eta + rlogis(n), c(-1, 0.3, 1.5)) + 1
d$time <- ceiling(10 * rexp(n, exp(eta / 1.5)))
d$status <- rbinom(n, 1, 0.8)
d$gappy <- ifelse(runif(n) < 0.1, NA, d$x)
write.csv(d, "trial.csv", row.names = FALSE, quote = FALSE)
d <- read.csv("trial.csv", stringsAsFactors = TRUE)
d$subject <- factor(d$subject)

cases <- list()
add <- function(formula, flags, package, estimate, error, covariances = list(), ...) {
  cases[[length(cases) + 1]] <<- list(formula = formula, flags = I(flags), source = paste(package, packageVersion(package)),
    names = I(names(estimate)), estimates = I(unname(estimate)), standardErrors = I(unname(error)),
    covariances = unname(Map(function(group, v) list(group = sub("\\.", ":", sub("\\.[0-9]+$", "", group)), entries = I(c(v))), names(covariances), covariances)), ...)
}
weighted <- function(weights) if (is.null(weights)) character() else c("--weights", weights)
with_weights <- function(weights) if (is.null(weights)) list() else list(weights = as.name(weights))
errors <- function(v) sqrt(diag(as.matrix(v)))

linear <- function(formula, reml = TRUE, weights = NULL) {
  m <- do.call(lmer, c(list(as.formula(formula), d, REML = reml, control = lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-10))), with_weights(weights)))
  modes <- as.data.frame(ranef(m))
  modes <- modes[modes$grpvar == "site" & modes$grp == "s03", ]
  add(formula, c("--method", if (reml) "reml" else "laplace", weighted(weights)), "lme4", fixef(m), errors(vcov(m)), VarCorr(m),
      logLikelihood = c(logLik(m)), aic = AIC(m), dispersion = sigma(m)^2, thirdSite = list(predictions = I(modes$condval), deviations = I(modes$condsd)))
}
plain <- function(formula, family = gaussian()) {
  m <- if (family$family == "gaussian") lm(as.formula(formula), d) else glm(as.formula(formula), family, d, control = list(epsilon = 1e-13))
  kept <- !is.na(coef(m))
  if (family$family == "gaussian") add(formula, character(), "stats", coef(m)[kept], errors(vcov(m))[kept], logLikelihood = c(logLik(m, REML = TRUE)))
  else add(formula, c("--family", family$family), "stats", coef(m), errors(vcov(m)), logLikelihood = c(logLik(m)), aic = AIC(m))
}
laplace <- function(formula, family, name = tolower(family$family), weights = NULL, ...) {
  m <- do.call(glmmTMB, c(list(as.formula(formula), d, family = family, ...), with_weights(weights)))
  stopifnot(m$sdr$pdHess)
  own <- switch(name, gamma = , gaussian = list(dispersion = sigma(m)^2), beta = list(parameters = list(precision = sigma(m))),
                "negative-binomial" = list(parameters = list(theta = sigma(m))), list())
  do.call(add, c(list(formula, c("--family", name, "--link", family$link, "--method", "laplace", weighted(weights)), "glmmTMB",
                      fixef(m)$cond, errors(vcov(m)$cond), VarCorr(m)$cond, logLikelihood = c(logLik(m)), aic = AIC(m)), own))
}

for (right in c("arm * sex", "0 + arm * sex", "arm:sex", "0 + arm:sex", "x:arm + sex - 1", "arm / x", "(x + z + arm)^2 - x:z", "x %in% arm + arm",
                "sex:x + x * arm * sex", "(arm + sex) / x", "x * arm - arm", "-1 + x + factor(visit) + arm", "poly(z, 3) * sex", "poly(z, 2, raw = TRUE)",
                "scale(z) + scale(gappy, scale = FALSE)", "I(x^2) + I(z/2 - x) + I(-z^2) + I(z * 1e5 > 2e5)", "log(z) + sqrt(z):arm + exp(-x) + log(w, 2)",
                "relevel(arm, ref = \"c\") + relevel(factor(visit), 2)", "factor(visit, levels = c(3, 1, 2, 4))", "x + z + I(x + z) + offset(2 * z)",
                "I(arm == \"b\") + I(visit %in% c(1, 4))")) plain(paste("normal ~", right))
plain("binary ~ x + arm", binomial())
plain("count ~ x + offset(log(z))", poisson())

linear("normal ~ x + arm + (x | site) + (1 | rater)")
linear("normal ~ x + arm + (x | site) + (x | rater)", reml = FALSE, weights = "w")
linear("normal ~ gappy + (1 | site/subject) + (1 | rater)", weights = "w")
linear("normal ~ x + (1 | site:rater) + (x || site) + offset(z)")
linear("normal ~ x + (0 + sex | site)")

laplace("binary ~ x + (1 | site) + (1 | rater)", binomial(), weights = "w")
laplace("share ~ x + (x | site) + (1 | rater)", binomial("probit"), weights = "trials")
laplace("cbind(hits, trials - hits) ~ x + diag(x | site) + (1 | subject)", binomial("cloglog"))
laplace("cbind(rare, trials - rare) ~ x + (1 | site)", binomial("log"), start = list(beta = c(-2, 0), theta = -2))
laplace("count ~ x + offset(log(z)) + (x | site) + (1 | rater)", poisson(), weights = "w")
laplace("large ~ x + (1 | site) + (1 | rater)", poisson("sqrt"), start = list(beta = c(5, 0)))
laplace("large ~ x + (1 | site) + (1 | rater)", poisson("identity"), start = list(beta = c(30, 0)))

laplace("spread ~ x + (1 | site) + (1 | rater)", nbinom2(), "negative-binomial", weights = "w")
laplace("I(large * spread) ~ x + (1 | site)", nbinom2("sqrt"), "negative-binomial", start = list(beta = c(9, 0)))
laplace("positive ~ x + (1 | site) + (1 | rater)", Gamma("log"), weights = "w")
laplace("positive ~ x + (1 | site)", Gamma("inverse"), start = list(beta = c(0.4, 0), theta = -3))
laplace("fraction ~ x + (x | site) + (1 | rater)", beta_family(), "beta")
laplace("fraction ~ x + (1 | site)", beta_family("cloglog"), "beta", weights = "w")
laplace("cbind(hits, trials - hits) ~ x + ar1(0 + factor(visit) | subject) + (1 | rater)", binomial())
laplace("cbind(hits, trials - hits) ~ x + cs(0 + factor(visit) | subject)", binomial())

m <- glmer(binary ~ x + (1 | subject), d, binomial, nAGQ = 3, control = glmerControl(optimizer = "bobyqa", tolPwrss = 1e-12))
add("binary ~ x + (1 | subject)", c("--family", "binomial", "--method", "agq", "--option", "points=3"), "lme4", fixef(m), errors(vcov(m)), VarCorr(m), logLikelihood = c(logLik(m)))
m <- clmm(ordered(grade) ~ x + (1 | subject), data = d, nAGQ = 15)
add("grade ~ x + (1 | subject)", c("--family", "ordinal", "--method", "agq"), "ordinal", coef(m), errors(vcov(m))[seq_along(coef(m))], ordinal::VarCorr(m), logLikelihood = c(logLik(m)))

for (link in c("logit", "probit")) {
  m <- clmm(ordered(grade) ~ x + arm + (1 | site) + (1 | rater), data = d, weights = w, link = link)
  add("grade ~ x + arm + (1 | site) + (1 | rater)", c("--family", "ordinal", "--link", link, "--weights", "w"), "ordinal", coef(m),
      errors(vcov(m))[seq_along(coef(m))], ordinal::VarCorr(m), logLikelihood = c(logLik(m)), aic = AIC(m))
}

for (ties in c("efron", "breslow")) {
  m <- coxph(Surv(time, status) ~ x + arm + strata(sex), d, weights = w, ties = ties, robust = FALSE)
  add("Surv(time, status) ~ x + arm + sex + strata(sex)", c("--family", "cox", "--ties", ties, "--weights", "w"), "survival", coef(m), errors(m$var), logLikelihood = m$loglik[2])
  m <- coxph(Surv(time, status) ~ x + strata(sex) + frailty(site, dist = "gauss", method = "reml", sparse = FALSE, eps = 1e-8), d, ties = ties,
             control = coxph.control(outer.max = 200, iter.max = 100, eps = 1e-11))
  add("Surv(time, status) ~ x + strata(sex) + (1 | site)", c("--family", "cox", "--ties", ties, "--method", "pql-reml"), "survival", coef(m)[1], errors(m$var)[1], list(site = m$history[[1]]$theta))
}

# No Debian package gives the Laplace fit of a Cox model, so it is maximised here from coxph's partial likelihood.
indicators <- cbind(model.matrix(~ 0 + site, d), model.matrix(~ 0 + rater, d))
integrated <- function(p) {
  precision <- exp(-2 * rep(p[2:3], c(16, 10))); b <- numeric(26); fixed <- p[1] * d$x
  for (i in 1:8) {
    m <- coxph(Surv(d$time, d$status) ~ indicators + offset(fixed), init = b, control = coxph.control(iter.max = 0))
    detail <- coxph.detail(m)
    curvature <- apply(detail$imat, 1:2, sum) + diag(precision)
    b <- b + solve(curvature, colSums(detail$score) - precision * b)
  }
  m$loglik[1] - sum(precision * b^2) / 2 + sum(log(precision)) / 2 - c(determinant(curvature)$modulus) / 2
}
best <- optim(c(0.3, -1, -1), integrated, method = "L-BFGS-B", lower = -2, upper = 1, control = list(fnscale = -1, factr = 100), hessian = TRUE)
add("Surv(time, status) ~ x + (1 | site) + (1 | rater)", c("--family", "cox", "--method", "laplace"), "survival", c(x = best$par[1]), errors(solve(-best$hessian))[1],
    list(site = exp(2 * best$par[2]), rater = exp(2 * best$par[3])), logLikelihood = best$value)

writeLines(c("[", paste0(sapply(cases, toJSON, auto_unbox = TRUE, digits = I(10)), c(rep(",", length(cases) - 1), "")), "]"), "cases.json")
