package dev.dusky.reml;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.VarianceSurface;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.ConditionalEffects;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.marginal.MarginalDesigns;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Estimates of the cell means and variances, and everything that is reported of them. */
record CellFit(CellLayout layout, PairCovariance.Factory kind, double[] means, double[] variances) {

    /** The tables grow with the square of the cells. */
    private static final int MOST_TABULATED_CELLS = 100;

    /**
     * Builds the report.
     *
     * @param weighted the likelihood at the estimates if the means are weighted ones; null if they are plain
     *     proportions
     */
    FitBuilder report(
            String method, ResidualLikelihood.@Nullable State weighted, double @Nullable [][] varianceCovariance) {
        PairCovariance pairs = kind.at(layout, means, variances);
        boolean valid = pairs.isPositiveDefinite();
        double[][] covariance = weighted == null ? proportionCovariance(pairs) : weighted.meanCovariance();
        FitBuilder fit = Fit.builder(method, layout.design, layout.settings)
                .scale(EffectScale.MARGINAL_MEAN)
                .fixedEffects(
                        layout.design.fixedNames(),
                        Matrices.multiply(layout.toCoefficients, means),
                        valid ? Matrices.congruence(layout.toCoefficients, covariance) : null);
        if (weighted != null) {
            fit.parameter("residualLogLikelihood", weighted.value());
        }
        double shrinkage = 1;
        if (pairs instanceof TaylorCovariance taylor) {
            double limit = taylor.positiveDefiniteLimit();
            fit.parameter("positiveDefiniteLimit", limit);
            if (limit < 1.1) {
                shrinkage = valid ? 1 : 0.9 * limit;
                fit.warning(new Warning(
                        "not-positive-definite",
                        String.format(
                                        Locale.ROOT,
                                        "The Taylor covariance stops being positive definite at "
                                                + "%.2f times these variances, so it cannot be trusted "
                                                + "here. Use the exact covariance.",
                                        limit)
                                + (valid
                                        ? ""
                                        : " There are no standard errors, and the effects are "
                                                + "predicted from just inside that limit.")));
            }
        }
        addEffects(
                fit,
                shrinkage == 1
                        ? pairs
                        : kind.at(layout, means, Vectors.sum(new double[variances.length], shrinkage, variances)),
                varianceCovariance);
        if (valid) {
            addTables(fit, pairs, covariance);
        }
        ResidualLikelihood likelihood = new ResidualLikelihood(layout, kind, means);
        return fit.capability(VarianceSurface.class, at -> {
            if (at.length != variances.length) {
                throw new InputException(
                        Code.SETTING, "The model has " + variances.length + " variances, not " + at.length + ".");
            }
            ResidualLikelihood.State state = likelihood.evaluate(at.clone());
            return state == null ? Double.NEGATIVE_INFINITY : state.value();
        });
    }

    /** The covariance of the cells' plain proportions. */
    private double[][] proportionCovariance(PairCovariance pairs) {
        double[][] covariance = new double[means.length][means.length];
        for (int[] rows : layout.blocks) {
            double[][] block = pairs.matrices(rows).get(0);
            double[] shares = Arrays.stream(rows)
                    .mapToDouble(row -> layout.trials[row] / layout.cellTrials[layout.cellOfRows[row]])
                    .toArray();
            for (int i = 0; i < rows.length; i++) {
                for (int j = 0; j < rows.length; j++) {
                    covariance[layout.cellOfRows[rows[i]]][layout.cellOfRows[rows[j]]] +=
                            shares[i] * shares[j] * block[i][j];
                }
            }
        }
        return covariance;
    }

    /** The best linear predictors of the effects on the link scale, and their root mean squared errors. */
    private void addEffects(FitBuilder fit, PairCovariance pairs, double @Nullable [][] varianceCovariance) {
        List<RandomTerm> terms = layout.design.randomTerms();
        List<double[][]> predictions =
                terms.stream().map(term -> new double[term.levels().size()][1]).toList();
        List<double[][]> errors =
                terms.stream().map(term -> new double[term.levels().size()][1]).toList();
        for (int[] rows : layout.blocks) {
            DenseCholesky cholesky = DenseCholesky.of(pairs.matrices(rows).get(0));
            if (cholesky == null) {
                throw new InputException(
                        Code.NOT_ESTIMABLE,
                        "The covariance of the responses is not positive definite at any useful variance.");
            }
            double[][] weights = cholesky.inverse();
            double[] scores = cholesky.solve(Arrays.stream(rows)
                    .mapToDouble(row -> layout.proportions[row] - means[layout.cellOfRows[row]])
                    .toArray());
            for (int t = 0; t < terms.size(); t++) {
                for (int i = 0; i < rows.length; i++) {
                    int level = layout.levels[t][rows[i]];
                    double loading = pairs.variances[t] * pairs.slope(layout.cellOfRows[rows[i]]);
                    predictions.get(t)[level][0] += loading * scores[i];
                    for (int j = 0; j < rows.length; j++) {
                        errors.get(t)[level][0] += layout.levels[t][rows[j]] == level
                                ? loading * weights[i][j] * pairs.variances[t] * pairs.slope(layout.cellOfRows[rows[j]])
                                : 0;
                    }
                }
            }
        }
        for (int t = 0; t < terms.size(); t++) {
            for (double[] explained : errors.get(t)) {
                explained[0] = Math.sqrt(Math.max(0, variances[t] - explained[0]));
            }
            RandomEffects.Builder term = RandomEffects.builder(
                    terms.get(t), new double[][] {{variances[t]}}, predictions.get(t), errors.get(t));
            if (variances[t] == 0) {
                fit.warning(MarginalDesigns.zeroVariance(terms.get(t)));
            } else if (varianceCovariance != null) {
                term.covarianceStandardErrors(new double[][] {{Math.sqrt(varianceCovariance[t][t])}});
            }
            fit.randomEffects(term.build());
        }
    }

    private void addTables(FitBuilder fit, PairCovariance pairs, double[][] covariance) {
        ExactCovariance exact = new ExactCovariance(layout, means, variances);
        double[][] toLink = Arrays.stream(layout.toCoefficients)
                .map(row -> IntStream.range(0, row.length)
                        .mapToDouble(cell -> row[cell] / exact.slope(cell))
                        .toArray())
                .toArray(double[][]::new);
        double[][] linkCovariance = Matrices.congruence(toLink, covariance);
        TableBuilder effects = new TableBuilder(List.of("term"), "estimate", "standardError");
        for (int j = 0; j < means.length; j++) {
            effects.add(
                    List.of(layout.design.fixedNames().get(j)),
                    Vectors.dot(layout.toCoefficients[j], exact.predictors()),
                    Math.sqrt(linkCovariance[j][j]));
        }
        Table table = effects.build();
        fit.table("link-effects", table)
                .capability(
                        ConditionalEffects.class,
                        new ConditionalEffects(
                                Arrays.stream(table.column("estimate").numbers())
                                        .boxed()
                                        .toList()));
        TableBuilder parts = new TableBuilder(List.of("cell", "other"), "bernoulli", "randomEffects");
        for (int cell = 0; cell < means.length; cell++) {
            for (int other = cell; other < (means.length > MOST_TABULATED_CELLS ? cell + 1 : means.length); other++) {
                double independent = cell == other ? bernoulli(cell) / layout.cellTrials[cell] : 0;
                parts.add(
                        List.of(layout.cellLabels.get(cell), layout.cellLabels.get(other)),
                        independent,
                        covariance[cell][other] - independent);
            }
        }
        fit.table("mean-covariance", parts.build());
        TableBuilder correlations = new TableBuilder(List.of("shared", "cell", "other"), "covariance", "correlation");
        pairs.known().entrySet().stream()
                .sorted(Map.Entry.comparingByKey(Comparator.comparingInt(PairCovariance.Pair::shared)
                        .thenComparingInt(PairCovariance.Pair::cell)
                        .thenComparingInt(PairCovariance.Pair::other)))
                .forEach(entry -> {
                    PairCovariance.Pair pair = entry.getKey();
                    String shared = IntStream.range(0, variances.length)
                            .filter(t -> PairCovariance.shares(pair.shared(), t))
                            .mapToObj(t -> layout.design.randomTerms().get(t).group())
                            .collect(Collectors.joining(" + "));
                    correlations.add(
                            List.of(shared, layout.cellLabels.get(pair.cell()), layout.cellLabels.get(pair.other())),
                            entry.getValue()[0],
                            entry.getValue()[0] / Math.sqrt(bernoulli(pair.cell()) * bernoulli(pair.other())));
                });
        fit.table("correlations", correlations.build());
    }

    private double bernoulli(int cell) {
        return means[cell] * (1 - means[cell]);
    }
}
