# Usage: Rscript make-data.R FOLDER. Writes the workloads' data. Run it in the checkout's root.
out <- commandArgs(TRUE)[1]
dir.create(out, showWarnings = FALSE, recursive = TRUE)
write_table <- function(frame, name) write.csv(frame, file.path(out, paste0(name, ".csv")), row.names = FALSE, quote = FALSE)

for (name in c("sleepstudy", "grouseticks", "VerbAgg", "InstEval")) {
  write_table(getExportedValue("lme4", name), tolower(name))
}
write_table(mlmRev::Contraception, "contraception")
write_table(read.csv("examples/salamander.csv"), "salamander")

# A binary response with three predictors, and for each grouping column normal effects of the given standard deviation.
simulate_binary <- function(groups, deviations) {
  n <- nrow(groups)
  arm <- sample(3, n, TRUE)
  rows <- cbind(groups, x1 = round(rnorm(n), 3), x2 = round(runif(n), 3), arm = letters[arm])
  effects <- Map(function(level, deviation) rnorm(max(level), 0, deviation)[level], groups, deviations)
  latent <- c(-0.5, -0.2, -0.7)[arm] + 0.7 * rows$x1 - 0.4 * rows$x2 + Reduce(`+`, effects) + rlogis(n)
  cbind(rows, y = as.integer(latent > 0))
}
set.seed(4)
for (size in c("100k", "1m")) {
  n <- if (size == "1m") 1e6 else 1e5
  patient <- sample(n / 10, n, TRUE)
  nested <- simulate_binary(data.frame(patient, clinic = ceiling(patient / 100)), c(1, 0.5))
  write_table(nested, paste0("nested-", size))
}
users_and_items <- function(n) data.frame(user = sample(n / 20, n, TRUE), item = sample(n / 50, n, TRUE))
write_table(simulate_binary(users_and_items(5e4), c(1, 0.7)), "crossed-50k")
write_table(simulate_binary(users_and_items(1e6), c(1, 0.7)), "crossed-1m")
write_table(simulate_binary(data.frame(clinic = sample(1000, 1e5, TRUE)), 0.7), "hierarchical-100k")

set.seed(5)
n <- 100000
frailty <- data.frame(x1 = round(rnorm(n), 3), x2 = rbinom(n, 1, 0.5), clinic = sample(1000, n, TRUE))
failure <- rexp(n, exp(0.5 * frailty$x1 - 0.3 * frailty$x2 + rnorm(1000, 0, 0.6)[frailty$clinic]))
censoring <- rexp(n, 0.4)
write_table(cbind(frailty, time = signif(pmin(failure, censoring), 6), status = as.integer(failure < censoring)), "frailty-100k")

# Ten generations of 5,000, each from 100 sires and 2,500 dams of the one before, mated at random.
set.seed(6)
size <- 5000
animals <- data.frame(id = seq_len(10 * size), dam = 0, sire = 0)
value <- rnorm(10 * size)
for (generation in 1:9) {
  born <- generation * size + seq_len(size)
  animals$dam[born] <- (generation - 1) * size + sample(size / 2, size, TRUE)
  animals$sire[born] <- generation * size - sample(0:99, size, TRUE)
  value[born] <- (value[animals$dam[born]] + value[animals$sire[born]]) / 2 + rnorm(size, 0, sqrt(0.5))
}
write_table(animals, "animals-50k-pedigree")
write_table(data.frame(id = animals$id, weight = round(20 + value + rnorm(10 * size, 0, sqrt(2)), 3)), "animals-50k")

set.seed(7)
n <- 50000
counts <- data.frame(x1 = round(rnorm(n), 3), x2 = round(runif(n), 3), arm = sample(c("a", "b", "c"), n, TRUE))
counts$site <- sample(2000, n, TRUE)
structural <- runif(n) < plogis(counts$x1 - 1 + rnorm(2000, 0, 0.8)[counts$site])
log_mean <- 1.5 + 0.7 * counts$x1 - 0.4 * counts$x2 + c(a = 0, b = 0.3, c = -0.2)[counts$arm]
counts$y <- ifelse(structural, 0, rnbinom(n, size = 2, mu = exp(log_mean + rnorm(2000, 0, 0.6)[counts$site])))
write_table(counts, "inflated-50k")

# Ten visits with drop-out, whose variances grow and whose correlations fall to a floor.
set.seed(8)
visits <- data.frame(subject = rep(1:1000, each = 10), time = 1:10)
deviations <- 1 + 1:10 / 5
root <- chol(outer(deviations, deviations) * (0.3 + 0.7 * 0.6^abs(outer(1:10, 1:10, "-"))))
visits$arm <- ifelse(visits$subject %% 2 == 0, "a", "b")
visits$visit <- sprintf("v%02d", visits$time)
visits$y <- round(0.2 * visits$time * (visits$arm == "b") + c(crossprod(root, matrix(rnorm(10000), 10))), 3)
write_table(visits[visits$time <= sample(3:25, 1000, TRUE)[visits$subject], ], "repeated-1k")

# Four binary ratings by each user: too few for the Laplace approximation.
simulate_ratings <- function(users, items) {
  user <- rep(seq_len(users), each = 4)
  rows <- data.frame(user, item = sample(items, length(user), TRUE), x = round(rnorm(length(user)), 3))
  latent <- -0.5 + 0.5 * rows$x + rnorm(users, 0, 1.5)[user] + rnorm(items)[rows$item] + rlogis(length(user))
  cbind(rows, y = as.integer(latent > 0))
}
set.seed(9)
write_table(simulate_ratings(1000, 100), "ratings-study")
write_table(simulate_ratings(4000, 300), "ratings")
write_table(simulate_ratings(40000, 3000), "ratings-10x")

# A fixed factor with 250 rows in each level, crossed with customers.
simulate_stores <- function(n) {
  rows <- simulate_binary(data.frame(store = sample(n / 250, n, TRUE), customer = sample(n / 25, n, TRUE)), c(0.4, 1))
  rows$store <- sprintf("s%04d", rows$store)
  rows
}
set.seed(10)
write_table(simulate_stores(5e4), "wide-50k")
write_table(simulate_stores(5e5), "wide-500k")

# A counterbalanced 2 x 2 x 2 experiment, in which every effect varies by subject and by item.
set.seed(11)
trials <- data.frame(subject = rep(1:56, 32), item = rep(1:32, each = 56))
trials <- cbind(trials, expand.grid(a = c(-1, 1), b = c(-1, 1), c = c(-1, 1))[(trials$subject + trials$item) %% 8 + 1, ])
columns <- model.matrix(~ a * b * c, trials)
slopes <- function(level, deviations) t(deviations * matrix(rnorm(8 * max(level)), 8))[level, ]
varying <- slopes(trials$subject, c(300, 60, 60, 60, 30, 30, 30, 20)) + slopes(trials$item, c(350, 40, 250, 40, 30, 30, 20, 20))
trials$y <- round(2000 + 70 * trials$a - 300 * trials$b + rowSums(columns * varying) + rnorm(nrow(trials), 0, 650))
write_table(trials, "maximal")

set.seed(12)
n <- 500000
digits <- data.frame(g = sample(500, n, TRUE), arm = sample(letters[1:3], n, TRUE), x1 = rnorm(n), x2 = runif(n), x3 = rexp(n))
write_table(cbind(digits, y = digits$x1 + rnorm(500)[digits$g] + rnorm(n)), "digits-500k")
