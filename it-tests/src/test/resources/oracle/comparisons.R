# Writes comparisons.csv: what emmeans gives for each command line. Run it in this folder.
suppressMessages({
  library(lmerTest)
  library(emmeans)
  library(glmmTMB)
  library(ordinal)
  library(survival)
})
emm_options(lmer.df = "satterthwaite", msg.nesting = FALSE, msg.interaction = FALSE)
d <- read.csv("trial.csv", stringsAsFactors = TRUE)
rows <- list()

# Flags are parted by semicolons. A table's estimate is the column before its standard error.
keep <- function(model, flags, grid, adjust = "none", data = "trial.csv", ...) {
  s <- as.data.frame(summary(grid, infer = TRUE, adjust = adjust, ...))
  at <- match("SE", names(s))
  tested <- grepl("pairs|control|contrast|trend", flags)
  rows[[length(rows) + 1]] <<- data.frame(
    data = data, flags = paste(model, flags, sep = ";"), estimate = s[[at - 1]], standardError = s$SE,
    df = ifelse(is.finite(s$df), s$df, NA), lower = s[[at + 2]], upper = s[[at + 3]],
    p = if (tested) s$p.value else NA
  )
}
# emmeans integrates the multivariate t by simulation to 0.001; here it is asked for more digits.
dunnett <- function(model, flags, grid) {
  keep(model, flags, grid)
  s <- rows[[length(rows)]]
  families <- split(seq_len(nrow(s)), if (is.null(grid@misc$by.vars)) 1 else grid@grid[grid@misc$by.vars])
  for (family in families) for (i in family) {
    beyond <- function(t) {
      set.seed(1)
      size <- rep(t, length(family))
      1 - mvtnorm::pmvt(-size, size, df = if (is.na(s$df[i])) 0 else round(s$df[i]),
                        corr = cov2cor(vcov(grid)[family, family]),
                        algorithm = mvtnorm::GenzBretz(maxpts = 3e5, abseps = 1e-6))[1]
    }
    reach <- uniroot(function(t) beyond(t) - 0.05, c(1.9, 3.5), tol = 1e-6)$root * s$standardError[i]
    s[i, c("lower", "upper", "p")] <- c(s$estimate[i] + c(-1, 1) * reach, beyond(abs(s$estimate / s$standardError)[i]))
  }
  own <- summary(grid, adjust = "mvt")$p.value
  stopifnot(abs(own - s$p) < 0.003)
  rows[[length(rows)]] <<- s
}

formula <- "normal ~ arm * sex + arm * x + I(x^2) + (1|subject)"
m <- lmer(formula, d)
model <- paste0("--formula;", formula)
keep(model, "--by;arm,x;--at;x=-1,2", emmeans(m, ~ x * arm, at = list(x = c(-1, 2))))
keep(model, "--by;arm;--at;x=-1,2;--at;sex=m", emmeans(m, ~ arm, at = list(x = c(-1, 2), sex = "m")))
keep(model, "--by;arm;--adjust;bonferroni", emmeans(m, ~ arm), "bonferroni")
for (adjust in c("tukey", "holm", "bonferroni", "none")) {
  keep(model, paste0("--by;arm,sex;--pairs;--adjust;", adjust), pairs(emmeans(m, ~ sex * arm)), adjust)
  keep(model, paste0("--by;arm;--within;sex;--pairs;--adjust;", adjust), pairs(emmeans(m, ~ arm | sex)), adjust)
}
keep(model, "--by;arm;--within;x;--at;x=2,0;--pairs;--adjust;tukey",
     pairs(emmeans(m, ~ arm | x, at = list(x = c(2, 0)))), "tukey")
keep(model, "--by;arm;--within;sex;--contrast;0.5*a + 0.5*b - c;--contrast;a - b;--adjust;holm",
     contrast(emmeans(m, ~ arm | sex), list(one = c(0.5, 0.5, -1), two = c(1, -1, 0))), "holm")
dunnett(model, "--by;arm;--within;sex;--control;b;--adjust;dunnett",
        contrast(emmeans(m, ~ arm | sex), "trt.vs.ctrl", ref = 2))
dunnett(model, "--by;arm,sex;--control;a:f;--adjust;dunnett", contrast(emmeans(m, ~ sex * arm), "trt.vs.ctrl"))
keep(model, "--by;arm,x;--at;x=-1,2;--trend;x", emtrends(m, ~ x * arm, "x", at = list(x = c(-1, 2)), delta.var = 1e-6))
keep(model, "--by;arm;--trend;x;--pairs;--adjust;tukey", pairs(emtrends(m, ~ arm, "x", delta.var = 1e-6)), "tukey")

formula <- "log(positive) ~ arm + log(z) + (1|subject)"
m <- lmer(log(positive) ~ arm + log(z) + (1 | subject), d)
model <- paste0("--formula;", formula)
keep(model, "--pairs;--ratios;--adjust;tukey", pairs(emmeans(m, ~ arm)), "tukey", type = "response")
keep(model, "--by;z;--at;z=0.01,3;--trend;z", emtrends(m, ~ z, "z", at = list(z = c(0.01, 3)), delta.var = 1e-8))

formula <- "count ~ arm * sex + x + offset(log(w)) + (1|subject)"
m <- glmmTMB(as.formula(formula), d, poisson)
model <- paste0("--formula;", formula, ";--family;poisson;--averaging;zero")
keep(model, "--by;arm;--at;w=1;--at;x=0", emmeans(m, ~ arm, at = list(w = 1, x = 0), df = Inf), type = "response")
keep(model, "--by;arm;--within;sex;--pairs;--ratios;--adjust;tukey", pairs(emmeans(m, ~ arm | sex, df = Inf)), "tukey",
     type = "response")
dunnett(model, "--by;arm,sex;--scale;link;--control;a:f;--adjust;dunnett",
        contrast(emmeans(m, ~ sex * arm, df = Inf), "trt.vs.ctrl"))

formula <- "binary ~ arm * x + sex + (1|subject)"
for (link in c("logit", "probit")) {
  m <- glmmTMB(as.formula(formula), d, binomial(link))
  model <- paste0("--formula;", formula, ";--family;binomial;--link;", link, ";--averaging;zero")
  means <- emmeans(m, ~ arm, df = Inf)
  keep(model, "--by;arm;--pairs;--odds-ratios;--adjust;holm", pairs(regrid(means, "logit")), "holm", type = "response")
  keep(model, "--by;arm;--control;a;--ratios", contrast(regrid(means, "log"), "trt.vs.ctrl"), type = "response")
  keep(model, "--by;arm;--pairs;--adjust;tukey", pairs(regrid(means)), "tukey")
  keep(model, "--by;arm;--trend;x;--scale;link", emtrends(m, ~ arm, "x", df = Inf))
  keep(model, "--by;arm,sex;--trend;x",
       emtrends(m, ~ sex * arm, "x", regrid = "response", delta.var = 1e-6, df = Inf))
}

m <- clmm(ordered(grade) ~ arm + x + (1 | subject), d)
keep("--formula;grade ~ arm + x + (1|subject);--family;ordinal;--averaging;zero", "--pairs;--odds-ratios",
     update(pairs(emmeans(m, ~ arm)), tran = "log"), type = "response")

m <- coxph(Surv(time, status) ~ arm * sex + x, d, ties = "efron")
keep("--formula;Surv(time, status) ~ arm * sex + x;--family;cox;--ties;efron",
     "--by;arm;--within;sex;--pairs;--exponentiate;--adjust;tukey", pairs(emmeans(m, ~ arm | sex)), "tukey",
     type = "response")

nested <- read.csv("nested.csv", stringsAsFactors = TRUE)
m <- lmer(y ~ sp + pop + trt + (1 | g), nested)
model <- "--formula;y ~ sp + pop + trt + (1|g)"
some <- c("ap1", "bp1", "bp3", "cp2", "cp3")
keep(model, paste0("--by;trt;--at;pop=", paste(some, collapse = ",")), emmeans(m, ~ trt, at = list(pop = some)),
     data = "nested.csv")

all <- do.call(rbind, rows)
all[-(1:2)] <- signif(all[-(1:2)], 7)
write.csv(all, "comparisons.csv", row.names = FALSE, na = "")

# Printed for the tests of likelihood ratios, of exponentiated coefficients and of the studentised range.
options(digits = 8)
print(anova(lmer(normal ~ arm + x + (1 | subject), d), lmer(normal ~ x + (1 | subject), d)))
print(exp(confint(glmmTMB(binary ~ arm + x + (1 | subject), d, binomial))))
print(summary(coxph(Surv(time, status) ~ arm + x, d))$conf.int)
for (case in list(c(2.5, 3, 2), c(3, 10, 5.5), c(4, 50, 30), c(3.5, 200, Inf), c(0.5, 4, 1000))) {
  cat(case, format(ptukey(case[1] * sqrt(2), case[2], case[3], lower.tail = FALSE), digits = 9), "\n")
}
