package dev.dusky.reml;

import dev.dusky.design.Design;
import dev.dusky.design.FixedTerm;
import dev.dusky.formula.Offsets;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.marginal.MarginalDesigns;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds what keeps a design's fixed effects from being one mean for each cell. */
final class CellMeans {
    private CellMeans() {}

    /** A clause that names the term at fault; empty if there is none. */
    static Optional<String> fault(Design design) {
        if (Arrays.stream(design.offset()).anyMatch(offset -> offset != 0)) {
            return Optional.of("the formula has " + quoted(Offsets.labels(design.recipe())));
        }
        if (MarginalDesigns.cells(design, design.fixedNames().size()) != null) {
            return Optional.empty();
        }
        List<FixedTerm> terms = design.recipe().fixedTerms();
        List<String> covariates = covariates(design);
        if (!covariates.isEmpty()) {
            return Optional.of(quoted(covariates) + (covariates.size() == 1 ? " is a covariate" : " are covariates"));
        }
        List<String> variables = terms.stream()
                .flatMap(term -> term.variables().stream())
                .distinct()
                .toList();
        if (variables.size() < 2) {
            return Optional.of("the intercept is missing");
        }
        String interaction = "'" + String.join(":", variables) + "'";
        return Optional.of((terms.stream().anyMatch(term -> term.variables().containsAll(variables))
                        ? "a term that " + interaction + " contains is missing"
                        : "the interaction " + interaction + " is missing")
                + " (write " + String.join(" * ", variables) + ")");
    }

    /** The terms with more values than their coefficients can give means to, but for products of main effects. */
    private static List<String> covariates(Design design) {
        double[][] columns = design.fixedColumns();

        Set<String> mainEffects = design.recipe().fixedTerms().stream()
                .filter(term -> term.variables().size() == 1)
                .map(FixedTerm::label)
                .collect(Collectors.toSet());
        return design.recipe().fixedTerms().stream()
                .filter(term -> hasExcessValues(design, columns, term))
                .filter(term -> term.variables().size() == 1 || !mainEffects.containsAll(term.variables()))
                .map(FixedTerm::label)
                .toList();
    }

    private static boolean hasExcessValues(Design design, double[][] columns, FixedTerm term) {
        List<double[]> own = term.coefficients().stream()
                .map(name -> columns[design.fixedNames().indexOf(name)])
                .toList();
        return IntStream.range(0, design.rowCount())
                .mapToObj(row -> own.stream().map(column -> column[row] + 0.0).toList())
                .distinct()
                .skip(own.size() + 1L)
                .findAny()
                .isPresent();
    }

    private static String quoted(List<String> labels) {
        return Names.list(labels.stream().map(label -> "'" + label + "'").toList());
    }
}
