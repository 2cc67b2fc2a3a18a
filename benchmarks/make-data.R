# Usage: Rscript make-data.R FOLDER. Writes the simulated workloads that are not generalized linear models.
out <- commandArgs(TRUE)[1]
write_table <- function(frame, name) write.csv(frame, file.path(out, paste0(name, ".csv")), row.names = FALSE, quote = FALSE)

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
