package dev.dusky.models;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.JointLikelihood;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Cox's partial likelihood about one predictor. Its curvature is diag(expected) less the sum over terms of k a a',
 * where a holds each row's part in the term's sum S, and k = c / S^2. Every product with it is a sweep through time:
 * the ones here where the risk sets are nested, and otherwise an {@link IntervalSweep}.
 */
final class PartialLikelihood implements JointLikelihood.Expansion {
    /** How far above or below zero a log risk may lie, with room for the powers of a sum that the derivatives need. */
    private static final double REACH = 200;

    private final RiskSets sets;
    /** These three are by place in the order. */
    final double[] risks;

    private final double[] sums;
    final double[] expected;
    private final double[] score;
    private final double logLikelihood;

    /** For each tie group: the sum of k up to and including it, and its own sums of k f and k f^2. */
    private record Moments(double[] cumulative, double[] first, double[] second) {}

    PartialLikelihood(RiskSets sets, double[] predictor) {
        this.sets = sets;
        double[] centred = sets.byPlace(predictor);
        for (int stratum = 0; stratum + 1 < sets.strata.length; stratum++) {
            int from = sets.starts[sets.strata[stratum]];
            int to = sets.starts[sets.strata[stratum + 1]];
            double largest = Arrays.stream(centred, from, to).max().orElseThrow();
            double range = largest - Arrays.stream(centred, from, to).min().orElseThrow();
            double origin = largest - Math.max(0, Math.min(REACH, range - REACH));
            for (int place = from; place < to; place++) {
                centred[place] -= origin;
            }
        }
        risks = new double[centred.length];
        Arrays.setAll(risks, place -> sets.weights[place] * Math.exp(centred[place]));
        sums = sets.collect(risks);
        double[] hazards = sets.spread(term -> sets.termWeights[term] / sums[term]);
        expected = new double[risks.length];
        Arrays.setAll(expected, place -> risks[place] * hazards[place]);
        score = sets.byRow(place -> (sets.isEvent(place) ? sets.weights[place] : 0) - expected[place]);
        // Below this a sum's cube, which the derivatives need, would underflow.
        logLikelihood = IntStream.range(0, risks.length)
                .filter(sets::isEvent)
                .mapToDouble(term -> sums[term] < 1e-100
                        ? Double.NEGATIVE_INFINITY
                        : sets.weights[term] * centred[term] - sets.termWeights[term] * Math.log(sums[term]))
                .sum();
    }

    @Override
    public double logLikelihood() {
        return logLikelihood;
    }

    @Override
    public double[] score() {
        return score.clone();
    }

    @Override
    public double[] curvatureTimes(double[] vector) {
        double[] values = sets.byPlace(vector);
        double[] collected = collectRisks(values);
        double[] shared = sets.spread(term -> k(term) * collected[term]);
        return sets.byRow(place -> expected[place] * values[place] - risks[place] * shared[place]);
    }

    @Override
    public double[][] projectCurvature(JointLikelihood.SparseRows z) {
        int size = z.columnCount();
        // The result is this plus its transpose.
        double[][] half = new double[size][size];
        if (sets.areNested()) {
            projectNested(z, half);
        } else {
            new IntervalSweep(
                            sets,
                            z,
                            risks,
                            (place, multiple, target) -> sets.addRow(z, place, multiple, target),
                            (place, multiple, vector) -> addOuter(z, place, -multiple * risks[place] / 2, vector, half))
                    .run(sums, termMoments());
            IntStream.range(0, risks.length).forEach(place -> addExpected(z, place, half));
        }
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                half[i][j] += half[j][i];
                half[j][i] = half[i][j];
            }
        }
        return half;
    }

    private void projectNested(JointLikelihood.SparseRows z, double[][] half) {
        int size = z.columnCount();
        Moments moments = moments();
        double[] observed = new double[size];
        double[] tied = new double[size];
        for (int stratum = 0; stratum + 1 < sets.strata.length; stratum++) {
            Arrays.fill(observed, 0);
            for (int group = sets.strata[stratum + 1] - 1; group >= sets.strata[stratum]; group--) {
                for (int place = sets.starts[group]; place < sets.starts[group + 1]; place++) {
                    sets.addRow(z, place, risks[place] / 2, observed);
                    addOuter(z, place, -moments.cumulative[group] * risks[place], observed, half);
                    sets.addRow(z, place, risks[place] / 2, observed);
                    addExpected(z, place, half);
                }
                if (moments.first[group] > 0) {
                    Arrays.fill(tied, 0);
                    Vectors.add(tied, moments.first[group], observed);
                    for (int place = sets.starts[group]; place < sets.eventEnds[group]; place++) {
                        sets.addRow(z, place, -moments.second[group] * risks[place] / 2, tied);
                    }
                    for (int place = sets.starts[group]; place < sets.eventEnds[group]; place++) {
                        addOuter(z, place, risks[place], tied, half);
                    }
                }
            }
        }
    }

    /** Adds half of a row's part of Z' diag(expected) Z. */
    private void addExpected(JointLikelihood.SparseRows z, int place, double[][] half) {
        for (int entry = 0; entry < z.entriesPerRow(); entry++) {
            sets.addRow(
                    z,
                    place,
                    expected[place] * z.value(sets.order[place], entry) / 2,
                    half[z.column(sets.order[place], entry)]);
        }
    }

    @Override
    public double[] traceGradient(JointLikelihood.SparseRows z, double[][] c) {
        double[] leverages = new double[risks.length];
        for (int place = 0; place < leverages.length; place++) {
            for (int entry = 0; entry < z.entriesPerRow(); entry++) {
                leverages[place] +=
                        z.value(sets.order[place], entry) * dot(z, place, c[z.column(sets.order[place], entry)]);
            }
        }
        double[] couplings = new double[risks.length];
        if (!sets.areNested()) {
            IntervalSweep sweep = new IntervalSweep(
                    sets,
                    z,
                    risks,
                    (place, multiple, target) -> addProduct(z, place, multiple, c, target),
                    (place, multiple, vector) -> couplings[place] += multiple * dot(z, place, vector));
            return traceGradient(leverages, sweep.run(sums, termMoments()), couplings);
        }
        Moments moments = moments();
        double[] forms = new double[risks.length];
        for (int stratum = 0; stratum + 1 < sets.strata.length; stratum++) {
            sweepBackward(z, c, moments, stratum, forms, couplings);
            sweepForward(z, c, moments, stratum, couplings);
        }
        return traceGradient(leverages, forms, couplings);
    }

    /**
     * The gradient of a trace, from its derivatives by place: the leverages in the expected counts, minus the forms in
     * each term's k, and minus twice the couplings in the risks with k held fixed.
     */
    double[] traceGradient(double[] leverages, double[] forms, double[] couplings) {
        double[] collected = collectRisks(leverages);
        double[] shared = sets.spread(term -> k(term) * (2 * forms[term] / sums[term] - collected[term]));
        return sets.byRow(
                place -> expected[place] * leverages[place] + risks[place] * (shared[place] - 2 * couplings[place]));
    }

    /**
     * With A = Z'a: sets each term's A'CA, and the part of each row's sum of k z'CA that comes from rows no earlier.
     */
    private void sweepBackward(
            JointLikelihood.SparseRows z,
            double[][] c,
            Moments moments,
            int stratum,
            double[] forms,
            double[] couplings) {
        double[] observed = new double[c.length];
        double[] failing = new double[c.length];
        double observedForm = 0;
        for (int group = sets.strata[stratum + 1] - 1; group >= sets.strata[stratum]; group--) {
            boolean tied = moments.first[group] > 0;
            if (tied) {
                Arrays.fill(failing, 0);
            }
            for (int place = sets.starts[group]; place < sets.starts[group + 1]; place++) {
                observedForm += risks[place] * dot(z, place, observed);
                addProduct(z, place, risks[place], c, observed);
                observedForm += risks[place] * dot(z, place, observed);
                if (tied && sets.isEvent(place)) {
                    addProduct(z, place, risks[place], c, failing);
                }
            }
            double mixedForm = 0;
            double failingForm = 0;
            for (int place = sets.starts[group]; place < sets.starts[group + 1]; place++) {
                double withObserved = dot(z, place, observed);
                double withFailing = tied ? dot(z, place, failing) : 0;
                couplings[place] = moments.cumulative[group] * withObserved - moments.first[group] * withFailing;
                if (sets.isEvent(place)) {
                    couplings[place] += moments.second[group] * withFailing - moments.first[group] * withObserved;
                    mixedForm += risks[place] * withObserved;
                    failingForm += risks[place] * withFailing;
                }
            }
            for (int term = sets.starts[group]; term < sets.eventEnds[group]; term++) {
                forms[term] =
                        observedForm - sets.fractions[term] * (2 * mixedForm - sets.fractions[term] * failingForm);
            }
        }
    }

    /** Adds the part that comes from earlier rows. */
    private void sweepForward(
            JointLikelihood.SparseRows z, double[][] c, Moments moments, int stratum, double[] couplings) {
        double[] earlier = new double[c.length];
        for (int group = sets.strata[stratum]; group < sets.strata[stratum + 1]; group++) {
            for (int place = sets.starts[group]; place < sets.starts[group + 1]; place++) {
                couplings[place] += dot(z, place, earlier);
            }
            for (int place = sets.starts[group]; place < sets.starts[group + 1]; place++) {
                addProduct(
                        z,
                        place,
                        risks[place] * (moments.cumulative[group] - (sets.isEvent(place) ? moments.first[group] : 0)),
                        c,
                        earlier);
            }
        }
    }

    private Moments moments() {
        int count = sets.eventEnds.length;
        Moments moments = new Moments(new double[count], new double[count], new double[count]);
        for (int stratum = 0; stratum + 1 < sets.strata.length; stratum++) {
            double total = 0;
            for (int group = sets.strata[stratum]; group < sets.strata[stratum + 1]; group++) {
                for (int term = sets.starts[group]; term < sets.eventEnds[group]; term++) {
                    total += k(term);
                    moments.first[group] += k(term) * sets.fractions[term];
                    moments.second[group] += k(term) * sets.fractions[term] * sets.fractions[term];
                }
                moments.cumulative[group] = total;
            }
        }
        return moments;
    }

    TermMoments termMoments() {
        return TermMoments.of(sets, this::k);
    }

    private double k(int term) {
        return sets.termWeights[term] / (sums[term] * sums[term]);
    }

    private double[] collectRisks(double[] values) {
        double[] products = new double[risks.length];
        Arrays.setAll(products, place -> risks[place] * values[place]);
        return sets.collect(products);
    }

    private double dot(JointLikelihood.SparseRows z, int place, double[] vector) {
        double sum = 0;
        for (int entry = 0; entry < z.entriesPerRow(); entry++) {
            sum += z.value(sets.order[place], entry) * vector[z.column(sets.order[place], entry)];
        }
        return sum;
    }

    /** Adds a multiple of z v' to a matrix. */
    private void addOuter(
            JointLikelihood.SparseRows z, int place, double multiple, double[] vector, double[][] target) {
        for (int entry = 0; entry < z.entriesPerRow(); entry++) {
            double coefficient = multiple * z.value(sets.order[place], entry);
            if (coefficient != 0) {
                Vectors.add(target[z.column(sets.order[place], entry)], coefficient, vector);
            }
        }
    }

    /** Adds a multiple of C z to a vector. */
    private void addProduct(JointLikelihood.SparseRows z, int place, double multiple, double[][] c, double[] target) {
        for (int entry = 0; entry < z.entriesPerRow(); entry++) {
            double coefficient = multiple * z.value(sets.order[place], entry);
            if (coefficient != 0) {
                Vectors.add(target, coefficient, c[z.column(sets.order[place], entry)]);
            }
        }
    }
}
