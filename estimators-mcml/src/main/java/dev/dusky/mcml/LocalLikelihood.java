package dev.dusky.mcml;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The likelihood near one point as a ratio to its value there, from one sample of the effects' posterior (Geyer and
 * Thompson 1992). Each draw moves with the {@link Frame}, which removes all the noise that a normal posterior would
 * have. The score in the coefficients is the mean of the draws' own; that in the other parameters, and the observed
 * information, are differences.
 */
final class LocalLikelihood {
    /** In standard errors. The differences' own error is then far below the Monte Carlo error. */
    private static final double STEP = 0.05;

    private final Frame frame;
    private final Sample sample;
    private final double[][] slopes;
    private final Pass base;
    private final IntConsumer onDraws;

    /**
     * Derivatives along some directions.
     *
     * @param scores by direction and then draw; their means are the score
     */
    record Expansion(double[][] scores, double[][] information) {}

    /**
     * For evenly spaced draws, the logarithms of their weights and, if they were wanted, their coefficients' scores.
     */
    private record Pass(double[] logWeights, double[][] scores) {
        Pass spaced(int count) {
            int[] places = IntStream.range(0, count)
                    .map(i -> (int) ((long) i * logWeights.length / count))
                    .toArray();
            return new Pass(
                    Matrices.select(logWeights, places),
                    Arrays.stream(places).mapToObj(i -> scores[i]).toArray(double[][]::new));
        }

        double logRatio() {
            return Jackknife.logMeanExp(logWeights);
        }

        double[] score() {
            double logRatio = logRatio();
            double[] score = new double[scores[0].length];
            IntStream.range(0, scores.length)
                    .forEach(i -> Vectors.add(score, Math.exp(logWeights[i] - logRatio) / scores.length, scores[i]));
            return score;
        }
    }

    /** The listener is told of each pass how many draws it had. */
    LocalLikelihood(Frame frame, Sample sample, IntConsumer onDraws) {
        this.frame = frame;
        this.sample = sample;
        this.onDraws = onDraws;
        slopes = frame.slopes();
        base = excesses(frame, slopes, sample.count());
    }

    /** The draws in all the passes of the constructor and {@link #expand}. */
    static double work(int directions, int coefficients, int draws, int fewDraws) {
        int others = directions - coefficients;
        return (1 + 2.0 * others) * draws + (coefficients + others * (others - 1.0)) * fewDraws;
    }

    /**
     * Empty if the density is undefined for some draw nearby.
     *
     * @param directions about one standard error long, and uncorrelated
     * @param coefficients how many of the first move only the coefficients of X
     * @param few how many draws to use in a pass that only the information needs
     */
    Optional<Expansion> expand(double[][] directions, int coefficients, int few) {
        int size = directions.length;
        double[][] along = Arrays.stream(directions, 0, coefficients)
                .map(direction -> Arrays.copyOf(direction, slopes.length))
                .toArray(double[][]::new);
        double[][] scores = Arrays.copyOf(Matrices.outer(along, base.scores), size);
        double[][] information = new double[size][size];
        double[] here = new Pass(new double[few], base.spaced(few).scores).score();
        double[] bends = new double[size];
        for (int i = 0; i < size; i++) {
            double[] change;
            if (i < coefficients) {
                change = Vectors.sum(
                        here, -1, pass(directions[i], STEP, few, any -> slopes).score());
                Vectors.scale(change, 1 / STEP);
            } else {
                Pass up = pass(directions[i], STEP, sample.count(), Frame::slopes);
                Pass down = pass(directions[i], -STEP, sample.count(), Frame::slopes);
                scores[i] = scores(up, down);
                information[i][i] = bend(up, down);
                bends[i] = bend(up.spaced(few), down.spaced(few));
                change = Vectors.sum(down.score(), -1, up.score());
                Vectors.scale(change, 1 / (2 * STEP));
            }
            for (int j = 0; j < coefficients && j <= i; j++) {
                information[i][j] = Vectors.dot(along[j], change);
                information[j][i] = information[i][j];
            }
            for (int j = coefficients; j < i; j++) {
                double[] both = Vectors.sum(directions[i], 1, directions[j]);
                information[i][j] = (bend(plain(both, STEP, few), plain(both, -STEP, few)) - bends[i] - bends[j]) / 2;
                information[j][i] = information[i][j];
            }
        }
        boolean isDefined = Double.isFinite(Matrices.dot(scores, scores) + Matrices.dot(information, information));
        return isDefined ? Optional.of(new Expansion(scores, information)) : Optional.empty();
    }

    /** The gain in the log-likelihood by a step, with its error. After a long step it tends to be too low. */
    ChainMean gain(double[] step, int count) {
        Pass there = plain(step, 1, count);
        ChainMean ofLogs = ChainMean.of(there.logWeights);
        return new ChainMean(there.logRatio(), ofLogs.error(), ofLogs.memory());
    }

    /** Each draw's central difference, with a mean that is the difference of the ratio itself. */
    private static double[] scores(Pass up, Pass down) {
        double[] differences = Vectors.sum(up.logWeights, -1, down.logWeights);
        double rest = up.logRatio() - down.logRatio() - Vectors.mean(differences);
        return Arrays.stream(differences)
                .map(difference -> (difference + rest) / (2 * STEP))
                .toArray();
    }

    /** Minus the second difference. */
    private static double bend(Pass up, Pass down) {
        return -(up.logRatio() + down.logRatio()) / (STEP * STEP);
    }

    private Pass plain(double[] direction, double multiple, int count) {
        return pass(direction, multiple, count, any -> new double[0][]);
    }

    private Pass pass(double[] direction, double multiple, int count, Function<Frame, double[][]> slopesOf) {
        Frame there = frame.movedTo(Vectors.sum(frame.point, multiple, direction));
        if (there == null) {
            return new Pass(
                    DoubleStream.generate(() -> Double.NaN).limit(count).toArray(), new double[count][slopes.length]);
        }
        Pass pass = excesses(there, slopesOf.apply(there), count);
        Vectors.add(pass.logWeights, -1, base.spaced(count).logWeights);
        return pass;
    }

    private Pass excesses(Frame at, double[][] along, int count) {
        Pass pass = new Pass(new double[count], new double[count][0]);
        for (int i = 0; i < count; i++) {

            Frame.Placed placed = at.place(sample.spaced(i, count));
            pass.logWeights[i] = at.excess(placed);
            if (along.length > 0) {
                pass.scores[i] = at.coefficientScore(placed, along);
            }
        }
        onDraws.accept(count);
        return pass;
    }
}
