# Prints the values that CodingsTest expects.
library(lmerTest)
d <- read.csv("trial.csv")
d$visit <- factor(d$visit)
full <- subset(d, x > -1)
holed <- subset(full, !(arm == "a" & visit == "2"))
for (rows in list(full, holed)) {
  fit <- lmer(normal ~ arm * visit + sex * z + (1 | subject), rows)
  print(as.data.frame(anova(fit, type = 3))[c("NumDF", "F value")], digits = 8)
}
full$visit <- ordered(full$visit)
fit <- lmer(normal ~ arm * visit + splines::ns(z, 2) + (arm | subject), full, contrasts = list(arm = "contr.helmert"))
print(c(logLik(fit), fixef(fit)[c("arm2", "visit.L")]), digits = 8)
print(as.data.frame(emmeans::emmeans(fit, ~arm, lmer.df = "asymptotic"))[1:3], digits = 8)
