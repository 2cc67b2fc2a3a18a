package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.design.Predictor;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.formula.TermSpans;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.InnerCovariance;
import dev.dusky.internal.fits.SmallSample;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.numerics.linear.CovarianceRoot;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Computes {@link Tests#terms} and {@link Tests#termsOfTypeThree}. */
final class TermTests {
    private TermTests() {}

    static Table ofTypeTwo(Fit fit) {
        return of(fit, part -> {
            TermSpans spans = new TermSpans(LearnedRecipe.of(part.recipe()));
            int count = part.recipe().fixedNames().size();
            return term -> new TermHypothesis(spans, term, part.fixedEffects().size() - count, count);
        });
    }

    static Table ofTypeThree(Fit fit) {
        return of(fit, part -> {
            TermSpans spans = new TermSpans(LearnedRecipe.of(part.recipe()));
            List<List<double[]>> cells =
                    IntStream.range(0, spans.termCount()).mapToObj(spans::cells).toList();
            int count = part.recipe().fixedNames().size();
            return term -> new TypeThreeHypothesis(
                    spans, cells, term, part.fixedEffects().size() - count, count);
        });
    }

    /** The mean's terms, and then those of each further predictor. */
    private static Table of(Fit fit, Function<Fit, IntFunction<Hypothesis>> hypotheses) {
        TableBuilder table = new TableBuilder(List.of("term"), "df", "denominatorDf", "statistic", "p");
        List<Optional<String>> notes = new ArrayList<>(add(table, Predictor.MEAN, fit, hypotheses.apply(fit)));
        WholeFit.parts(fit)
                .forEach((predictor, part) -> notes.addAll(add(table, predictor, part, hypotheses.apply(part))));
        return Absence.withNotes(table.build(), notes);
    }

    /** Returns each row's note. */
    private static List<Optional<String>> add(
            TableBuilder table, Predictor predictor, Fit fit, IntFunction<Hypothesis> ofTerm) {
        double[][] covariance = fit.fixedCovariance()
                .orElseThrow(() -> new InputException(
                        Code.NOT_APPLICABLE, "The fit has no standard errors, so its terms cannot be tested."));
        Optional<double[][]> root = root(fit, covariance);
        double[] estimates =
                fit.fixedEffects().stream().mapToDouble(Estimate::estimate).toArray();
        // T, for which T T' is proportional to the inverse of X'X.
        Optional<SmallSample> small = SmallSample.of(fit);
        Optional<double[][]> whitening = small.map(sample -> sample.fixed().toReported())
                .map(all -> Arrays.stream(all, all.length - estimates.length, all.length)
                        .map(row -> Arrays.copyOf(row, estimates.length))
                        .toArray(double[][]::new));
        List<Optional<String>> notes = new ArrayList<>();
        for (int t = 0; t < fit.recipe().fixedTerms().size(); t++) {
            List<String> label =
                    List.of(predictor.qualify(fit.recipe().fixedTerms().get(t).label()));
            Hypothesis hypothesis = ofTerm.apply(t);
            int count = hypothesis.freedom();
            Optional<double[][]> contrasts = count == 0 ? Optional.empty() : root.flatMap(hypothesis::contrasts);
            if (contrasts.isEmpty()) {
                table.add(label, count, Double.NaN, Double.NaN, Double.NaN);
                notes.add(Optional.of(
                        count == 0 ? "no degrees of freedom after the other terms" : "its covariance is singular"));
                continue;
            }
            double[] scores = Matrices.multiply(contrasts.get(), estimates);
            SmallSample.ScaledF reference = small.filter(SmallSample::kenwardRoger)
                    .map(sample -> sample.test(contrasts.get()))
                    .orElseGet(() -> new SmallSample.ScaledF(
                            1,
                            pooled(Arrays.stream(whitening
                                            .map(triangle -> principal(contrasts.get(), triangle))
                                            .orElseGet(contrasts::get))
                                    .mapToDouble(contrast -> Tests.freedom(fit, contrast))
                                    .toArray())));
            double statistic = reference.multiple() * Vectors.dot(scores, scores);
            double freedom = reference.denominator();
            if (!(reference.multiple() > 0 && freedom > 0)) {
                table.add(label, count, Double.NaN, Double.NaN, Double.NaN);
                notes.add(Optional.of("too few groups for an F distribution to match it"));
                continue;
            }
            boolean isF = Double.isFinite(freedom);
            table.add(
                    label,
                    count,
                    isF ? freedom : Double.NaN,
                    isF ? statistic / count : statistic,
                    Tests.tail(statistic, count, freedom));
            notes.add(Optional.empty());
        }
        return notes;
    }

    /** A root of the fixed effects' covariance, by way of the basis in which they were fitted if that is known. */
    private static Optional<double[][]> root(Fit fit, double[][] covariance) {
        return fit.capability(InnerCovariance.class)
                .map(inner -> {
                    double[][] root = CovarianceRoot.of(Matrices.select(
                            inner.covariance(),
                            IntStream.range(0, covariance.length).toArray()));
                    return root == null ? null : Matrices.multiply(inner.toReported(), root);
                })
                .or(() -> Optional.ofNullable(CovarianceRoot.of(covariance)));
    }

    /**
     * Rotates uncorrelated contrasts so that they would be uncorrelated under ordinary least squares too. That singles
     * out one basis whatever the coding, and separates the contrasts within groups from those between.
     */
    private static double[][] principal(double[][] contrasts, double[][] whitening) {
        double[][] whitened = Matrices.multiply(contrasts, whitening);
        return Matrices.multiply(
                Matrices.eigen(Matrices.outer(whitened, whitened)).vectors(), contrasts);
    }

    /** Fai and Cornelius's (1996) degrees of freedom, which match the mean of a sum of squared t statistics. */
    private static double pooled(double[] freedoms) {
        double least = Arrays.stream(freedoms).min().orElseThrow();
        if (freedoms.length == 1 || least <= 2 || Double.isInfinite(least)) {
            return least;
        }
        double mean =
                Arrays.stream(freedoms).map(freedom -> 1 / (1 - 2 / freedom)).sum();
        return 2 * mean / (mean - freedoms.length);
    }
}
