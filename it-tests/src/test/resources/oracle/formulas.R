# Draws formulas and declarations at random, and stores the model matrices that R makes of them.
# Usage: Rscript formulas.R [FOLDER [COUNT [SEED]]]
library(splines)
arguments <- commandArgs(trailingOnly = TRUE)
folder <- c(arguments, ".")[1]
count <- if (length(arguments) > 1) as.integer(arguments[2]) else 160
set.seed(if (length(arguments) > 2) as.integer(arguments[3]) else 1)
invisible(Sys.setlocale("LC_COLLATE", "C"))
dummy <- lme4::dummy
logit <- qlogis

draw_rows <- function(n, spread) {
  data.frame(
    y = round(rnorm(n), 2), x = round(rnorm(n, 1, 2 * spread), 2), z = round(rexp(n) * 40 * spread + 0.5, 1),
    p = round(runif(n, 0.05, 0.95), 3), k = sample(rep_len(c(1, 2, 5, 10), n)),
    a = sample(rep_len(c("low", "mid", "high"), n)), b = sample(rep_len(c("u", "v"), n)),
    c = sample(rep_len(1:3, n)), l = sample(rep_len(c(TRUE, FALSE), n)),
    day = format(as.Date("2020-02-01") + sample(0:400, n))
  )
}
rows <- draw_rows(40, 1)
rows$y[7] <- NA
new_rows <- draw_rows(6, 3)

# R keeps what these learn, so it is also the judge of new rows.
kept <- c(
  "x", "z", "a", "b", "c", "l", "a", "b", "c", "log(z)", "I(x^2)", "poly(x, 2)", "scale(z)", "factor(k)", "ordered(k)",
  "ns(x, 3)", "splines::ns(z, df = 2)", "ns(x, 1)", "ns(x, knots = c(0, 2))", "ns(p, 3, intercept = TRUE)",
  "ns(z, 2, Boundary.knots = c(5, 60))", "bs(x)", "bs(z, df = 5)", "bs(x, knots = 1, degree = 2)",
  "bs(p, df = 2, degree = 1)", "ns(x, knots = quantile(x, 1:2/3))", "round(x)", "round(p, 2)", "round(z, -1)",
  "floor(x)", "ceiling(z/10)", "pmin(x, 1)", "pmax(x, p, 0.5)", "asin(sqrt(p))", "tan(p)", "logit(p)", "qlogis(p)",
  "plogis(x)", "(x > 1)", "(x > 0 & z < 30)", "(!l)", "I(b == \"u\")", "I(k %in% c(2, 10))", "as.integer(x)",
  "as.integer(l)", "as.logical(k - 1)", "as.character(k)", "ifelse(x > 0, sqrt(x), 0)", "ifelse(l, \"on\", \"off\")",
  "cut(x, c(-Inf, 0, 1.5, Inf))", "cut(z, c(0, 20, Inf), right = FALSE)", "interaction(b, l)",
  "cut(p, seq(0, 1, by = 0.25), labels = FALSE)", "cut(p, c(0, 0.5, 1), c(\"few\", \"many\"))",
  "as.numeric(as.Date(day))", "as.Date(day)", "factor(b, labels = c(\"U\", \"V\"))", "relevel(factor(k), \"5\")",
  "ordered(a, levels = c(\"low\", \"mid\", \"high\"))", "as.numeric(as.character(c))"
)
# R learns these afresh from new rows, or refuses to.
relearned <- c(
  "I(x - mean(x))", "I(z/sd(z))", "(x > median(x))", "I((z - min(z))/(max(z) - min(z)))", "I(x/IQR(x))", "rank(k)",
  "rank(x)", "cut(z, 2)", "cut(x, quantile(x), include.lowest = TRUE)", "cut(z * 100, 2, ordered_result = TRUE)",
  "as.numeric(factor(k))", "as.integer(factor(a))", "dummy(a)", "dummy(b, \"u\")", "C(factor(a), sum)",
  "C(factor(k), poly, 2)", "C(factor(a), treatment, base = 2)",
  "C(factor(c), contr.SAS)", "C(factor(a), SAS)",
  "C(factor(k), contr.helmert(4))", "interaction(a, b, sep = \"_\", lex.order = TRUE)", "d$x", "(ordered(k) > 2)",
  "scale(x, center = median(x), scale = FALSE)", "ns(x, knots = quantile(x, 1:2/3))"
)
kept <- setdiff(kept, relearned)
codings <- c(treatment = "contr.treatment", sum = "contr.sum", helmert = "contr.helmert", poly = "contr.poly",
             sas = "contr.SAS")

draw_formula <- function(variables) {
  shapes <- c("%s + %s + %s", "%s * %s + %s", "%s + %s:%s", "%s / %s + %s", "(%s + %s + %s)^2", "%s:%s + %s")
  paste0("y ~ ", sample(c("", "0 + "), 1, prob = c(3, 1)), do.call(sprintf, as.list(c(sample(shapes, 1), variables))))
}

declare <- function(d, declared) {
  for (name in names(declared)) {
    d[[name]] <- factor(d[[name]], declared[[name]]$levels, ordered = declared[[name]]$ordered)
  }
  d
}

draw_case <- function(first) {
  variables <- sample(c(first, sample(c(kept, relearned), 1), sample(c("a", "b", "c", "l", "x"), 1)))
  declared <- lapply(rows[c("a", "c")], function(column) {
    list(levels = sample(unique(as.character(column))), ordered = runif(1) < 0.3)
  })
  usual <- sample(c(names(codings), "", "", ""), 1)
  options(contrasts = if (usual == "") c("contr.treatment", "contr.poly") else unname(codings[c(usual, usual)]))
  d <- declare(rows, declared)
  text <- draw_formula(variables)
  frame <- suppressWarnings(model.frame(as.formula(text), d, drop.unused.levels = TRUE))
  all <- model.matrix(terms(frame), frame)
  decomposition <- qr(all, tol = 1e-9)
  # Which column to drop is a matter of rounding where some are nearly dependent.
  if (ncol(all) > 16 || qr(all, tol = 1e-4)$rank < decomposition$rank) return(draw_case(first))
  used <- sort(decomposition$pivot[seq_len(decomposition$rank)])
  case <- list(formula = text, declared = declared, usual = usual, names = I(colnames(all)[used]),
               columns = t(all[, used, drop = FALSE]))
  if (all(variables %in% kept)) {
    new_frame <- suppressWarnings(tryCatch(
      model.frame(terms(frame), declare(new_rows, declared), xlev = .getXlevels(terms(frame), frame)),
      error = function(failure) NULL
    ))
    if (!is.null(new_frame)) {
      new <- model.matrix(terms(frame), new_frame, contrasts.arg = attr(all, "contrasts"))
      case$newColumns <- t(new[, used, drop = FALSE])
    }
  }
  case
}

write.csv(rows, file.path(folder, "formula-rows.csv"), row.names = FALSE)
write.csv(new_rows, file.path(folder, "formula-new-rows.csv"), row.names = FALSE)
out <- gzfile(file.path(folder, "formulas.jsonl.gz"), "w")
for (first in rep_len(unique(c(kept, relearned)), count)) {
  writeLines(jsonlite::toJSON(draw_case(first), auto_unbox = TRUE, digits = I(12)), out)
}
close(out)
