# Rewrites the simulated examples: trial.csv, clinic-links.csv, herd.csv and visits.csv.
# Run it from this folder, with base R.
set.seed(1)
save <- function(table, file) write.csv(table, file, row.names = FALSE, quote = FALSE)

patient <- rep(1:72, each = 4)
clinic <- (patient - 1) %/% 6 + 1
visit <- rep(1:4, 72)
treated <- patient %% 2 == 0
n <- length(patient)
serial <- c(replicate(72, arima.sim(list(ar = 0.6), 4, sd = 0.6)))
eta <- 0.1 * visit - 0.6 * treated + rnorm(12, 0, 0.5)[clinic] + serial
days <- sample(20:40, n, TRUE)
wait <- rexp(n, exp(eta) / 15)
save(data.frame(
  clinic = sprintf("C%02d", clinic), patient = sprintf("P%02d", patient), arm = ifelse(treated, "drug", "control"),
  visit, days,
  score = round(50 + 8 * eta + rnorm(n, 0, 3), 1),
  attacks = rnbinom(n, mu = days * exp(eta / 2) / 8, size = 5),
  cost = round(rgamma(n, 6, 6 / exp(4 + eta / 3)), 2),
  area = round(rbeta(n, 15 * plogis(eta / 2), 15 * plogis(-eta / 2)), 3),
  pain = c("none", "mild", "severe")[findInterval(eta + rlogis(n), c(-0.7, 0.9)) + 1],
  time = ceiling(pmin(wait, days)), relapsed = as.integer(wait <= days)), "trial.csv")

names <- sprintf("C%02d", 1:12)
odd <- seq(1, 11, 2)
save(data.frame(first = c(names, names[odd]), second = c(names, names[odd + 1]), value = rep(c(1, 0.5), c(12, 6))),
     "clinic-links.csv")

dam <- sire <- rep(NA, 200)
value <- rnorm(200, 0, 3)
for (i in 41:200) {
  first <- 40 * ((i - 1) %/% 40 - 1)
  dam[i] <- first + 2 * sample(20, 1)
  sire[i] <- first + 2 * sample(6, 1) - 1
  value[i] <- (value[dam[i]] + value[sire[i]]) / 2 + value[i] / sqrt(2)
}
id <- function(i) ifelse(is.na(i), NA, sprintf("A%03d", i))
male <- 1:200 %% 2 == 1
save(data.frame(animal = id(1:200), dam = id(dam), sire = id(sire), sex = ifelse(male, "male", "female"),
                weight = round(40 + 4 * male + value + rnorm(200, 0, 3), 1)), "herd.csv")

# A trial in which patients who do badly tend to leave.
set.seed(2)
week <- c(2, 4, 8, 12)
arm <- rep(c("placebo", "drug"), 60)
baseline <- round(rnorm(120, 24, 4))
spread <- outer(c(3, 4, 5, 6), c(3, 4, 5, 6)) * (0.3 + 0.7 * 0.6^abs(outer(1:4, 1:4, "-")))
noise <- matrix(rnorm(480), 120) %*% chol(spread)
change <- round(noise - 0.4 * (baseline - 24) - outer(1 + (arm == "drug"), sqrt(week)), 1)
for (j in 2:4) change[is.na(change[, j - 1]) | runif(120) < plogis(-2 + change[, j - 1] / 5), j] <- NA
save(data.frame(patient = rep(sprintf("P%03d", 1:120), each = 4), arm = rep(arm, each = 4),
                baseline = rep(baseline, each = 4), week = week, change = c(t(change))), "visits.csv")
