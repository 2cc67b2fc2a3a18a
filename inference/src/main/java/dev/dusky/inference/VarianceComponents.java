package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.internal.fits.FixedKeys;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.marginal.MarginalDesigns;
import dev.dusky.numerics.quadrature.MixedGroup;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.numerics.results.FittedEffects;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.JointLikelihood;
import dev.dusky.spi.MeanVarianceDensity;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** What a fit says of its groups and its dispersion. */
public final class VarianceComponents {
    private VarianceComponents() {}

    /**
     * The predicted effects: each {@code group}, {@code level} and {@code term}, its {@code estimate} and {@code
     * standardDeviation}.
     */
    public static Table randomEffects(Fit fit) {
        TableBuilder table = new TableBuilder(List.of("group", "level", "term"), "estimate", "standardDeviation");
        List<RandomEffects> terms = WholeFit.of(fit).randomEffects();
        for (int t = 0; t < terms.size(); t++) {
            RandomEffects term = terms.get(t);
            String group = FixedKeys.ownerOfTerm(fit.recipe(), t).qualify(term.group());
            double[][] predictions = term.predictions();
            double[][] deviations = term.conditionalStandardDeviations();
            for (int level = 0; level < predictions.length; level++) {
                for (int c = 0; c < term.terms().size(); c++) {
                    table.add(
                            List.of(
                                    group,
                                    term.levels().get(level),
                                    term.terms().get(c)),
                            predictions[level][c],
                            deviations[level][c]);
                }
            }
        }
        return table.build();
    }

    /**
     * Each {@code group}'s {@code variance} on the link scale, averaged over the observations, and its {@code share} of
     * the total: the intraclass correlation. The last row is the residual: the latent variable's for categories and
     * hazards, and otherwise that of Nakagawa, Johnson and Schielzeth (2017) at the average predictor. A group
     * with t or mixture effects for each level has the variance of those effects, not its reported one.
     */
    public static Table intraclassCorrelations(Fit fit) {
        Design design = Targets.design(fit, "an intraclass correlation");
        Map<String, Double> variances = groupVariances(fit, design, "intraclass correlation");
        double between = variances.values().stream().mapToDouble(value -> value).sum();
        double residual =
                residualVariance(fit, design, "intraclass correlation", () -> averagePredictor(fit, design, between));
        TableBuilder table = new TableBuilder(List.of("group"), "variance", "share");
        variances.forEach((group, variance) -> table.add(List.of(group), variance, variance / (between + residual)));
        table.add(List.of("(residual)"), residual, residual / (between + residual));
        return table.build();
    }

    /**
     * Each group's variance on the link scale, averaged over the observations.
     *
     * @param purpose what a refusal says that the fit lacks
     */
    static Map<String, Double> groupVariances(Fit fit, Design design, String purpose) {
        requireOnePredictor(fit, "no single " + purpose);
        if (fit.randomEffects().stream().anyMatch(RandomEffects::isOnMeanScale)
                || (fit.effectsDistribution().kind() != EffectsDistribution.Kind.NORMAL
                        && fit.effectsDistribution().groups().isEmpty())) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "An " + purpose + " needs normal effects on the link scale, which this fit does not have.");
        }
        Map<String, Double> variances = new LinkedHashMap<>();
        double[] frequencies = Frequencies.of(design);
        for (int t = 0; t < design.randomTerms().size(); t++) {
            double[][] columns = design.randomTerms().get(t).columns();
            for (double[] column : columns) {
                Arrays.setAll(column, row -> column[row] * Math.sqrt(frequencies[row]));
            }
            variances.merge(
                    design.randomTerms().get(t).group(),
                    Matrices.dot(fit.randomEffects().get(t).covariance(), Matrices.outer(columns, columns))
                            / Frequencies.total(design),
                    Double::sum);
        }
        toOwnVariances(fit, design, variances, purpose);
        return variances;
    }

    /**
     * Pearson's {@code statistic} at the predicted effects, its {@code df} (the observations less the parameters),
     * their {@code ratio} and an approximate {@code p}. It errs towards finding no overdispersion when groups are
     * small.
     */
    public static Table overdispersion(Fit fit) {
        Design design = Targets.design(fit, "an overdispersion check");
        requireOnePredictor(fit, "no overdispersion check; look at its quantile residuals");
        if (fit.dispersion().isPresent()
                || fit.scale() != EffectScale.CONDITIONAL_LINK
                || !(design.likelihood() instanceof IndependentLikelihood)
                || !(Residuals.unscaled(fit, design) instanceof MeanVarianceDensity density)) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "The overdispersion check is for conditional fits whose variance is fixed by the "
                            + "mean, such as Poisson or binomial ones.");
        }
        if (MarginalDesigns.isBinomial(design)
                && IntStream.range(0, design.rowCount())
                        .allMatch(row -> density.response(row) == 0 || density.response(row) == 1)) {
            throw new InputException(Code.NOT_APPLICABLE, "Responses of 0 and 1 cannot show overdispersion.");
        }
        double[] residuals = Residuals.pearson(
                density,
                Arrays.stream(FittedEffects.predictor(fit, design))
                        .map(density::mean)
                        .toArray());
        double statistic = Vectors.dot(residuals, residuals);
        double freedom = Frequencies.total(design) - fit.parameterCount();
        TableBuilder table = new TableBuilder(List.of(), "statistic", "df", "ratio", "p");
        table.add(
                List.of(),
                statistic,
                freedom,
                statistic / freedom,
                freedom > 0 ? Tests.tail(statistic, freedom, Double.POSITIVE_INFINITY) : Double.NaN);
        return table.build();
    }

    /** A t's own variance is df / (df - 2) times its scale, and a mixture adds p (1 - p) s^2 to its coefficient's. */
    private static void toOwnVariances(Fit fit, Design design, Map<String, Double> variances, String purpose) {
        List<MixedGroup> groups = MixedGroup.of(design);
        List<SharedDraw> draws = SharedDraw.of(fit);
        for (int g = 0; g < groups.size(); g++) {
            MixedGroup group = groups.get(g);
            SharedDraw draw = draws.get(g);
            if (draw.freedom() <= 2 || design.link().equals("log")) {
                throw new InputException(
                        Code.NOT_APPLICABLE,
                        "There is no " + purpose + ", because "
                                + (draw.freedom() <= 2
                                        ? "the t effects of '" + group.name() + "' have no finite variance."
                                        : "under the log link it needs normal effects, which '" + group.name()
                                                + "' does not have."));
            }
            if (draw.isMixture()) {
                double p = group.distribution().value().orElseThrow();
                double[] squares = Arrays.stream(
                                design.randomTerms().get(group.shiftedTerm()).columns()[group.shiftedColumn()])
                        .map(z -> Math.pow(z * draw.number(), 2))
                        .toArray();
                variances.merge(group.name(), p * (1 - p) * average(Frequencies.of(design), squares), Double::sum);
            } else {
                variances.computeIfPresent(group.name(), (name, scale) -> scale / (1 - 2 / draw.freedom()));
            }
        }
    }

    /** On the link scale: a latent variable's, or else the response's about a typical predictor. */
    static double residualVariance(Fit fit, Design design, String purpose, DoubleSupplier typical) {
        if (design.model().absorbsIntercept() || MarginalDesigns.isBinomial(design)) {
            return switch (design.likelihood() instanceof JointLikelihood ? "cloglog" : design.link()) {
                case "logit" -> Math.PI * Math.PI / 3;
                case "probit" -> 1;
                case "cloglog" -> Math.PI * Math.PI / 6;
                default ->
                    throw new InputException(
                            Code.NOT_APPLICABLE,
                            "The " + design.link() + " link has no latent variable with a variance, and so no "
                                    + purpose + ".");
            };
        }
        if (!(Residuals.unscaled(fit, design) instanceof MeanVarianceDensity density)) {
            throw new InputException(Code.NOT_APPLICABLE, "The family has no variance function.");
        }
        double[] frequencies = Frequencies.of(design);
        double at = typical.getAsDouble();
        // The density gives the variance of the mean of a row's observations.
        double[] ofOne = IntStream.range(0, design.rowCount())
                .mapToDouble(row -> frequencies[row] * density.variance(row, density.mean(at)))
                .toArray();
        double variance = fit.dispersion().orElse(1) * average(frequencies, ofOne) / Math.pow(density.meanSlope(at), 2);
        return design.link().equals("log") ? Math.log1p(variance) : variance;
    }

    private static double averagePredictor(Fit fit, Design design, double between) {
        boolean conditional = fit.scale() == EffectScale.CONDITIONAL_LINK;
        Table predicted = Predictions.of(
                        fit, design.data(), conditional ? Averaging.ZERO : Averaging.POPULATION, Scale.LINK)
                .table();
        return average(Frequencies.of(design), predicted.column("prediction").numbers())
                + (conditional && design.link().equals("log") ? between / 2 : 0);
    }

    private static void requireOnePredictor(Fit fit, String lacking) {
        if (fit.design().filter(ResidualModel::isNeeded).isPresent()) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "A model with a residual structure, or with no residual, has " + lacking + ".");
        }
        if (!fit.recipe().predictors().isEmpty()) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "A model with " + PredictorsLikelihood.FIXED_TERMS.description() + " has " + lacking + ".");
        }
    }

    private static double average(double[] frequencies, double[] values) {
        return Vectors.dot(frequencies, values) / Arrays.stream(frequencies).sum();
    }
}
