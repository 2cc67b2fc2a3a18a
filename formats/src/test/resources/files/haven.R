# Writes the SAS, SPSS and Stata files of this folder. Run it here: Rscript haven.R
library(haven)

# One table for every format. duckdb.sql makes its Parquet file from the CSV.
i <- 0:59
trial <- data.frame(
  site = sprintf("s%d", i %% 6),
  arm = c("control", "drug")[i %/% 6 %% 2 + 1],
  dose = (i * 7) %% 11 / 10,
  y = round(sin(i) + i %% 6 / 2 + i %/% 6 %% 2, 3)
)
trial$y[c(5, 17)] <- NA
write.csv(trial, "trial.csv", row.names = FALSE, quote = FALSE, na = "")
write_sas(trial, "trial.sas7bdat")
write_xpt(trial, "trial.xpt", version = 5)
trial$arm <- labelled(match(trial$arm, c("control", "drug")), c(control = 1L, drug = 2L))
write_dta(trial, "trial.dta")
trial$y <- labelled_spss(ifelse(is.na(trial$y), -99, trial$y), c(lost = -99), na_values = -99)
write_sav(trial, "trial.sav")

plain <- data.frame(
  size = c(0.1, -2.5, 1e-15, NA, 1 / 3),
  id = c(1234567890123456, 1234567890123457, 1, 2, 3),
  word = c("b", "caf\u00e9", "", "a", "b"),
  day = as.Date(c("2020-02-29", "1959-12-31", NA, "1970-01-01", "2020-02-29")),
  moment = as.POSIXct("2020-03-01 09:30", tz = "UTC") + c(0, 1.5, NA, 52200, 0)
)
clock <- hms::hms(c(34200, 1.5, NA, 90000, 0))
rating <- labelled(c(3, 1, 2, NA, 1), c(high = 3, low = 1, medium = 2, top = 4))
essay <- c(strrep("0123456789", 300), "short", "", "short", "end")

sas <- cbind(plain, clock, coded = c(1, tagged_na("A"), tagged_na("Z"), NA, 2), sex = c(1, 2, 1, 2, 1))
attr(sas$sex, "format.sas") <- "SEXFMT"
write_sas(sas, "values.sas7bdat")
write_xpt(sas, "values5.xpt", version = 5)
sas$a_rather_long_name <- structure(1:5, label = strrep("long label ", 8))
write_xpt(sas, "values8.xpt", version = 8)
write_xpt(data.frame(x = 1:3), "narrow.xpt", version = 5)

stata <- cbind(plain, rating, coded = labelled(c(1, tagged_na("a"), tagged_na("z"), NA, 2), c(no = tagged_na("a"))))
write_dta(stata, "values113.dta", version = 8)
write_dta(stata, "values114.dta", version = 10)
write_dta(stata, "values115.dta", version = 12)
stata$essay <- essay
write_dta(stata, "values117.dta", version = 13)
write_dta(stata, "values118.dta", version = 14)
write_dta(stata, "values119.dta", version = 15)

spss <- cbind(
  plain, clock, rating,
  essay = substr(essay, 1, 600),
  a_rather_long_name = 1:5,
  income = labelled_spss(c(10, -99, 995, 20, 999), c(refused = -99), na_values = -99, na_range = c(990, Inf)),
  answer = labelled_spss(c(2, 1, 9, 1, 2), c(yes = 1, no = 2, unsure = 9), na_values = 9),
  scale = labelled(c(0, 3, 5, 7, 10), c(never = 0, always = 10)),
  stray = labelled(c(1, 2, 3, 7, 1), c(red = 1, green = 2, blue = 3)),
  twice = labelled(c(1, 2, 3, 1, 2), c(other = 1, main = 2, other = 3)),
  sex = labelled_spss(c("m", "f", "x", "f", "m"), c(woman = "f", man = "m"), na_values = "x"),
  region = labelled_spss(
    c("north-east", "south-west", "none", "north-east", "south-west"),
    c(Upper = "north-east", Lower = "south-west"),
    na_values = "none"
  )
)
write_sav(spss, "values.sav", compress = "byte")
write_sav(spss, "values-plain.sav", compress = "none")
write_sav(spss, "values.zsav", compress = "zsav")
