# Writes r-squared.csv: Nakagawa's R-squared by performance 0.18.2 with insight 1.5.4. Run it in this folder.
# Versions as old as performance 0.10.2 give other values for counts and for several trials.
library(glmmTMB)
trial <- read.csv("trial.csv")

explained <- function(formula, name, family) {
  fit <- do.call(glmmTMB, list(as.formula(formula), quote(trial), family))
  shares <- performance::r2_nakagawa(fit)
  data.frame(formula, family = name, marginal = shares$R2_marginal[[1]], conditional = shares$R2_conditional[[1]])
}

# By the paper's formulas. For the mean count, performance leaves out an effect for each row; and it gives nbinom1 the
# variance of nbinom2.
by_formula <- function(formula, name, family, variance_over_mean) {
  fit <- glmmTMB(as.formula(formula), trial, family)
  plain <- glmmTMB(update(as.formula(formula), . ~ . - x), trial, family)
  mean_count <- exp(fixef(plain)$cond[[1]] + sum(unlist(VarCorr(plain)$cond)) / 2)
  fixed <- var(fixef(fit)$cond[["x"]] * trial$x)
  total <- fixed + sum(unlist(VarCorr(fit)$cond)) + log1p(variance_over_mean(fit) / mean_count)
  data.frame(formula, family = name, marginal = fixed / total,
             conditional = (fixed + VarCorr(fit)$cond$subject[1, 1]) / total)
}

write.csv(rbind(
  explained("normal ~ x + arm + (1|subject)", "gaussian", gaussian()),
  explained("normal ~ x + arm + (x|subject) + (1|rater)", "gaussian", gaussian()),
  explained("binary ~ x + arm + (1|subject)", "binomial", binomial()),
  explained("binary ~ x + (1|subject)", "binomial(link = 'probit')", binomial("probit")),
  explained("binary ~ x + (1|subject)", "binomial(link = 'cloglog')", binomial("cloglog")),
  explained("cbind(hits, trials - hits) ~ x + (1|subject)", "binomial", binomial()),
  explained("count ~ x + arm + (1|subject)", "poisson", poisson()),
  explained("spread ~ x + (1|subject)", "nbinom2", nbinom2()),
  explained("positive ~ x + (1|subject)", "gamma", Gamma("log")),
  by_formula("spread ~ x + (1|subject) + (1|subject:visit)", "poisson", poisson(), function(fit) 1),
  by_formula("spread ~ x + (1|subject)", "nbinom1", nbinom1(), function(fit) 1 + sigma(fit))
), "r-squared.csv", row.names = FALSE)
