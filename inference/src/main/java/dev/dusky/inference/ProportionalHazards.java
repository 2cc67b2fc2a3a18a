package dev.dusky.inference;

import dev.dusky.design.Design;
import dev.dusky.design.FixedTerm;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.survival.EventContrasts;
import dev.dusky.internal.survival.HazardLikelihood;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * The score test, for each fixed term, that its coefficients change as b + c g(t), where g is one less the Kaplan-Meier
 * estimate (Grambsch and Therneau 1994). The drawn frailties are an offset: predicted ones would leave some of the
 * groups' differences, which looks like an effect that fades.
 */
final class ProportionalHazards {
    /** The share of its information that a trend must keep beside the other columns. */
    private static final double LEAST_SHARE = 1e-9;

    private final int count;

    /** In the coefficients, and then in their trends. */
    private final double[] score;

    private final double[][] information;

    private ProportionalHazards(HazardLikelihood hazards, double[][] columns, double[] predictor) {
        count = columns.length;
        for (double[] column : columns) {
            double mean = Vectors.mean(column);
            Arrays.setAll(column, row -> column[row] - mean);
        }
        double[] events = hazards.eventWeights();
        double[] times = hazards.failedShares();
        double middle = Vectors.dot(events, times) / Arrays.stream(events).sum();
        Arrays.setAll(times, row -> times[row] - middle);
        EventContrasts contrasts = hazards.contrasts(predictor);
        List<double[][]> blocks = IntStream.rangeClosed(0, 2)
                .mapToObj(power -> contrasts.information(
                        columns,
                        Arrays.stream(times).map(time -> Math.pow(time, power)).toArray()))
                .toList();
        score = new double[2 * count];
        information = new double[2 * count][];
        for (int j = 0; j < count; j++) {
            double[] residuals = contrasts.residuals(columns[j]);
            score[j] = Arrays.stream(residuals).sum();
            score[count + j] = Vectors.dot(residuals, times);
            information[j] = MathArrays.concatenate(blocks.get(0)[j], blocks.get(1)[j]);
            information[count + j] = MathArrays.concatenate(blocks.get(1)[j], blocks.get(2)[j]);
        }
    }

    static List<Check> of(Design design, DrawnEffects effects) {
        if (!(design.likelihood() instanceof HazardLikelihood hazards)) {
            return List.of(refused("", "The responses are not survival times."));
        }
        List<String> names = design.fixedNames();
        if (names.isEmpty()) {
            return List.of(refused("", "The model has no fixed effects."));
        }
        ProportionalHazards test = new ProportionalHazards(hazards, design.fixedColumns(), effects.predictor());
        List<Check> checks = new ArrayList<>();
        int first = 0;
        for (FixedTerm term : design.recipe().fixedTerms()) {
            int width = term.coefficients().size();
            if (width > 0) {
                checks.add(test.ofColumns(term.label(), first, width)
                        .noting(effects.isComplete() ? "" : "Given the predicted frailties, so p may be too small."));
            }
            first += width;
        }
        return checks;
    }

    private Check ofColumns(String term, int first, int width) {
        int[] used = IntStream.concat(IntStream.range(0, count), IntStream.range(count + first, count + first + width))
                .toArray();
        double[][] joint = Matrices.select(information, used);
        double[][] root = Matrices.lowerFactor(joint);
        if (root == null
                || IntStream.range(0, width)
                        .anyMatch(j -> !(Math.pow(root[count + j][count + j], 2)
                                > LEAST_SHARE * information[first + j][first + j]))) {
            return refused(term, "The event times cannot show a change in this effect.");
        }
        // The later entries are the trends' score less its regression on the coefficients'.
        double[] whitened = Triangles.solve(root, Matrices.select(score, used));
        double statistic = Vectors.dot(whitened, whitened, count, used.length);
        return Check.tested(
                        Check.Kind.PROPORTIONAL_HAZARDS,
                        term,
                        statistic,
                        width,
                        Tests.tail(statistic, width, Double.POSITIVE_INFINITY))
                .noting("Chi-squared for a trend in time.")
                .advising("Try strata(), or an effect for each period.");
    }

    private static Check refused(String subject, String reason) {
        return Check.notApplicable(Check.Kind.PROPORTIONAL_HAZARDS, subject, reason);
    }
}
