# Writes influence.csv: the largest Cook's distance of a group, by refitting without each level at the same variances.
# Run it in this folder.
library(lme4)
library(survival)
trial <- read.csv("trial.csv")

largest <- function(formula, family, group, estimates, covariance) {
  levels <- unique(trial[[group]])
  whole <- estimates(trial)
  distances <- sapply(levels, function(level) {
    mahalanobis(estimates(trial[trial[[group]] != level, ]), whole, covariance) / length(whole)
  })
  data.frame(formula, family, group, level = levels[which.max(distances)], distance = max(distances))
}

linear <- function(formula, group) {
  fit <- lmer(as.formula(formula), trial)
  largest(formula, "gaussian", group, function(rows) {
    fixef(lmer(as.formula(formula), rows, start = getME(fit, "theta"), control = lmerControl(optimizer = NULL)))
  }, as.matrix(vcov(fit)))
}

counts <- function(formula, group) {
  fit <- glmer(as.formula(formula), trial, poisson)
  largest(formula, "poisson", group, function(rows) {
    deviance <- glmer(as.formula(formula), rows, poisson, nAGQ = 0, devFunOnly = TRUE)
    deviance(getME(fit, "theta"))
    environment(deviance)$pp$beta(1)
  }, as.matrix(vcov(fit)))
}

frailties <- function() {
  fit <- coxph(Surv(time, status) ~ x + arm + frailty.gaussian(subject, sparse = FALSE), trial)
  theta <- fit$history[[1]]$theta # nolint: object_usage_linter. The formula uses it.
  fixed <- fit$assign[1:2] |> unlist()
  largest("Surv(time, status) ~ x + arm + (1|subject)", "cox", "subject", function(rows) {
    coef(coxph(Surv(time, status) ~ x + arm + frailty.gaussian(subject, theta = theta, sparse = FALSE), rows))[fixed]
  }, vcov(fit)[fixed, fixed])
}

write.csv(rbind(
  linear("normal ~ x + arm + (x|subject)", "subject"),
  linear("normal ~ x + arm + (1|site) + (1|subject)", "site"),
  linear("normal ~ x + arm + (1|site) + (1|subject)", "subject"),
  linear("normal ~ x + arm + (1|subject) + (1|rater)", "rater"),
  counts("count ~ x + arm + (1|subject)", "subject"),
  frailties()
), "influence.csv", row.names = FALSE)
