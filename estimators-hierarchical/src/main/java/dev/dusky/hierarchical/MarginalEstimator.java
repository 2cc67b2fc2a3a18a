package dev.dusky.hierarchical;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.LinearPrediction;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.internal.fits.ConditionalMeans;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.internal.text.Decimals;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.marginal.MarginalDesigns;
import dev.dusky.numerics.mode.ModeFinder;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the three methods share: all but the loadings. */
abstract class MarginalEstimator implements Estimator {

    /** More cells than this come from a covariate, and nobody would read their table. */
    private static final int MOST_TABULATED_CELLS = 200;

    private static final Option<String> CRITERION =
            Option.choice("criterion", "the normal working likelihood for the variances: 'ml' or 'reml'", "ml", "reml");
    /** Empty stands for the least ridge that is enough. */
    private static final Option<OptionalDouble> RIDGE = Option.of(
            "ridge",
            "added to the variances in prediction; 'auto' is the least that keeps predictions in range",
            "0",
            text -> {
                double value = Decimals.parse(text);
                if (!text.equals("auto") && !(value >= 0 && Double.isFinite(value))) {
                    throw new IllegalArgumentException("'auto' or a number, zero or more");
                }
                return text.equals("auto") ? OptionalDouble.empty() : OptionalDouble.of(value);
            });

    abstract LoadingModel loadings(MarginalProblem problem, List<Unit> start, Settings settings);

    List<Option<?>> ownOptions() {
        return List.of();
    }

    @Override
    public List<Option<?>> options() {
        return Stream.concat(ownOptions().stream(), Stream.of(CRITERION, RIDGE)).toList();
    }

    @Override
    public Optional<String> refusal(Design design) {
        return MarginalDesigns.refusalUnlessBinomialOrPoisson(design)
                .or(() -> design.fixedNames().isEmpty() ? Optional.of("it needs a fixed effect") : Optional.empty());
    }

    @Override
    public Fit fit(Design given, Settings settings) {
        Design design = MarginalDesigns.observations(given);
        MarginalProblem problem = new MarginalProblem(design);
        double[] start = independenceFit(design, settings);
        LoadingModel model = loadings(problem, problem.units(start, 0), settings);
        FitBuilder fit = Fit.builder(name(), design, settings).scale(model.scale());
        Function<LoadingModel, MarginalFit.Estimates> run =
                loadings -> new MarginalFit(problem, loadings, start, new Workers(settings.threads()))
                        .run(settings.get(CRITERION).equals("reml"));
        MarginalFit.Estimates free = run.apply(model);
        // Along a covariate, a share can crowd into the one most extreme row, where the likelihood has no bound.
        MarginalFit.Estimates estimates = free.outcome().failure().isEmpty()
                ? free
                : model.bounded().map(run).orElse(free);
        fit.iterations(estimates.outcome().rounds())
                .parameter("workingDeviance", estimates.outcome().deviance());
        estimates.outcome().failure().ifPresent(fit::notConverged);
        double[][] toUser = problem.basis.inverseTriangle();
        fit.fixedEffects(
                design.fixedNames(),
                Matrices.multiply(toUser, estimates.coefficients()),
                Matrices.congruence(toUser, estimates.coefficientCovariance()));
        double ridge = settings.get(RIDGE).orElseGet(() -> BestLinearPredictor.leastRidge(estimates));
        if (ridge > 0 || settings.get(RIDGE).isEmpty()) {
            fit.parameter("ridge", ridge);
        }
        BestLinearPredictor predictor = new BestLinearPredictor(estimates, ridge);
        addEffects(fit, estimates, predictor);
        addShares(fit, problem, predictor.moments);
        addPredictions(fit, problem, predictor);
        return fit.capability(LinearPrediction.class, predictor).build();
    }

    /** The coefficients of the basis when the random terms are ignored. */
    private static double[] independenceFit(Design design, Settings settings) {
        Workspace workspace = new Workspace(design, settings);
        ModeFinder.JointMode mode =
                ModeFinder.joint(workspace, workspace.random.zeros(), 1e-10, workspace.start(new double[0]));
        MeanVarianceDensity moments = MarginalDesigns.moments(design);
        for (int row = 0; row < design.rowCount(); row++) {
            double mean = moments.mean(workspace.predictor(row));
            if (!mode.found() || mean < 1e-10 || (MarginalDesigns.isBinomial(design) && mean > 1 - 1e-10)) {
                throw new InputException(
                        Code.NOT_ESTIMABLE,
                        "The model cannot be fitted: the mean for '"
                                + MarginalDesigns.cellLabel(design, design.data(), row)
                                + "' reaches the edge of its range, as under separation, and has no variance there.");
            }
        }
        return mode.effects().coefficients();
    }

    /** Where a term has no variance on the link scale, its variance on the mean's scale is averaged over the rows. */
    private static void addEffects(FitBuilder fit, MarginalFit.Estimates estimates, BestLinearPredictor predictor) {
        double[] errors = predictor.effectErrors();
        double[][] loadings = Matrices.transpose(predictor.moments.loadings());
        List<RandomTerm> terms = estimates.problem().design.randomTerms();
        double[] frequencies = Frequencies.of(estimates.problem().design);
        for (int t = 0; t < terms.size(); t++) {
            double variance = estimates
                    .model()
                    .linkVariance(estimates.parameters(), t)
                    .orElse(meanSquare(loadings[t], frequencies));
            int[] levels = terms.get(t).levelOfRows();
            double[][] predictions = new double[terms.get(t).levels().size()][1];
            double[][] deviations = new double[predictions.length][1];
            for (int row = 0; row < levels.length; row++) {
                int effect = estimates.index().ofRows[row][t];
                // A loading's sign is arbitrary; an effect is reported as the change it makes in the mean.
                predictions[levels[row]][0] =
                        Math.signum(loadings[t][row]) * Math.sqrt(variance) * predictor.effects[effect];
                deviations[levels[row]][0] = Math.sqrt(variance * Math.max(0, errors[effect]));
            }
            if (variance == 0) {
                fit.warning(MarginalDesigns.zeroVariance(terms.get(t)));
            } else if (estimates.model().vanishesSomewhere(estimates.parameters(), t)) {
                fit.warning(new Warning(
                        "singular",
                        "The share of '" + terms.get(t).group()
                                + "' is estimated as zero in some cells, so its slope has no finite "
                                + "estimate. This is an estimate on the boundary, not a failure; "
                                + "the option shares=constant gives one share for all cells."));
            }
            RandomEffects.Builder term = RandomEffects.builder(
                            terms.get(t), new double[][] {{variance}}, predictions, deviations)
                    .parameters(estimates.model().report(estimates.parameters(), t).entrySet().stream()
                            .map(own -> new Estimate(own.getKey(), own.getValue(), OptionalDouble.empty()))
                            .toList());
            fit.randomEffects(
                    (estimates.model().linkVariance(estimates.parameters(), t).isPresent() ? term : term.onMeanScale())
                            .build());
        }
    }

    private static double meanSquare(double[] values, double[] frequencies) {
        return IntStream.range(0, values.length)
                        .mapToDouble(row -> frequencies[row] * values[row] * values[row])
                        .sum()
                / Arrays.stream(frequencies).sum();
    }

    private static void addShares(FitBuilder fit, MarginalProblem problem, MarginalProblem.Moments moments) {
        int[] cells = MarginalDesigns.cells(problem.design, MOST_TABULATED_CELLS);
        if (cells == null || Vectors.variance(problem.design.offset()) > 0) {
            return;
        }
        Table data = problem.design.data();
        int[] firstRows = MarginalDesigns.firstRows(problem.design, cells);
        TableBuilder shares = new TableBuilder(List.of("group", "cell"), "mean", "variance", "share");
        for (int t = 0; t < problem.design.randomTerms().size(); t++) {
            for (int row : firstRows) {
                double[] loadings = moments.loadings()[row];
                double mean = moments.means()[row];
                shares.add(
                        List.of(
                                problem.design.randomTerms().get(t).group(),
                                MarginalDesigns.cellLabel(problem.design, data, row)),
                        mean,
                        loadings[t] * loadings[t],
                        loadings[t]
                                * loadings[t]
                                / (problem.variance(mean) + (problem.bounded ? 0 : Vectors.dot(loadings, loadings))));
            }
        }
        fit.table("shares", shares.build());
    }

    private static void addPredictions(FitBuilder fit, MarginalProblem problem, BestLinearPredictor predictor) {
        double[][] predicted = predictor.fittedRows();
        Table data = problem.design.data();
        fit.capability(ConditionalMeans.class, new ConditionalMeans(Column.numeric("prediction", predicted[0])));
        fit.table(
                "conditional-means",
                Table.of(
                        Column.numeric(
                                "row",
                                IntStream.range(0, data.rowCount())
                                        .mapToDouble(data::rowNumber)
                                        .toArray()),
                        Column.numeric("marginalMean", predictor.moments.means()),
                        Column.numeric("prediction", predicted[0]),
                        Column.numeric("meanSquaredError", predicted[1])));
        long outside = Arrays.stream(predicted[0])
                .filter(mean -> !problem.isInRange(mean))
                .count();
        if (outside > 0) {
            fit.warning(new Warning(
                    "out-of-range",
                    "Some predicted conditional means lie outside the response's range. To "
                            + "bring them in, give the option ridge=auto."));
        }
    }
}
