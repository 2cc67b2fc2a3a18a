# Prints the values that the tests of inference expect. Run it in this folder.
suppressMessages({library(lmerTest); library(emmeans); library(glmmTMB)})
options(digits = 8)
emm_options(opt.digits = FALSE)
trial <- read.csv("trial.csv")

normal <- lmer(normal ~ arm * sex + x + (1 | subject) + (1 | rater), trial)
print(as.data.frame(anova(normal, type = 2)))
print(coef(summary(normal)))
means <- emmeans(normal, "arm", lmer.df = "satterthwaite")
print(as.data.frame(means))
print(as.data.frame(pairs(means, adjust = "none")))
print(as.data.frame(VarCorr(normal)))
print(confint(normal, oldNames = FALSE, quiet = TRUE)[1:4, ])

counts <- glmmTMB(count ~ arm + x + (1 | subject), trial, poisson)
print(head(cbind(fitted(counts), residuals(counts, "pearson")), 3))
print(head(sign(trial$count - fitted(counts)) * sqrt(poisson()$dev.resids(trial$count, fitted(counts), 1)), 3))
print(sum(residuals(counts, "pearson")^2))
print(predict(counts, trial[1:2, ], se.fit = TRUE))
print(predict(counts, trial[1:2, ], se.fit = TRUE, re.form = NA, type = "response"))
print(confint(counts))
print(anova(update(counts, . ~ . - arm), counts))

saved <- lmer(normal ~ arm + poly(x, 2) + scale(z) + (x | subject) + (1 | rater), trial)
print(c(logLik(saved), predict(saved, trial[1:3, ])))

# Type II statistics by their definition: the fall in the generalised residual sum of squares.
loadings <- getME(normal, "Z") %*% getME(normal, "Lambda")
root <- t(chol(as.matrix(sigma(normal)^2 * (tcrossprod(loadings) + diag(nrow(trial))))))
squares <- function(terms) sum(lm.fit(solve(root, model.matrix(terms, trial)), solve(root, trial$normal))$residuals^2)
print(c((squares(~ sex + x) - squares(~ arm + sex + x)) / 2, squares(~ arm + x) - squares(~ arm + sex + x)))
