package dev.dusky.mcml;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood near one point as a ratio to its value there, from one sample of the effects' posterior (Geyer and
 * Thompson 1992). Each draw moves with the {@link Frame}, which removes all the noise that a normal posterior would
 * have. Differences of the ratio give the score and the observed information.
 */
final class LocalLikelihood {
    /** In standard errors. The differences' own error is then far below the Monte Carlo error. */
    private static final double STEP = 0.05;

    /** Among more coefficients than this, the approximation's correlations are kept, since every pair costs a pass. */
    private static final int MOST_PAIRED = 8;

    private final Function<double[], @Nullable Frame> frames;
    private final double[] point;
    private final Chain.Draws draws;
    private final double[] base;
    private final Runnable onPass;

    /**
     * Derivatives along some directions.
     *
     * @param deviations of the score; see {@link Jackknife#deviations}
     */
    record Expansion(double[] score, double[][] information, double[][] deviations) {}

    LocalLikelihood(
            Function<double[], @Nullable Frame> frames,
            double[] point,
            Frame frame,
            Chain.Draws draws,
            Runnable onPass) {
        this.frames = frames;
        this.point = point;
        this.draws = draws;
        this.onPass = onPass;
        base = IntStream.range(0, draws.count())
                .mapToDouble(draw -> frame.excess(draws.get(draw)))
                .toArray();
    }

    /** The number of passes over the draws that {@link #expand} makes. */
    static int passes(int directions, int coefficients) {
        return directions * (directions + 1) - (coefficients > MOST_PAIRED ? coefficients * (coefficients - 1) : 0);
    }

    /**
     * Empty if the density is undefined for some draw nearby.
     *
     * @param directions about one standard error long, and uncorrelated
     * @param coefficients how many of the first move only the coefficients of X
     * @param pairDraws how many draws to use for the information between two directions
     */
    Optional<Expansion> expand(double[][] directions, int coefficients, int pairDraws) {
        int size = directions.length;
        double[][] up = Arrays.stream(directions)
                .map(direction -> logWeights(direction, STEP, base.length))
                .toArray(double[][]::new);
        double[][] down = Arrays.stream(directions)
                .map(direction -> logWeights(direction, -STEP, base.length))
                .toArray(double[][]::new);
        double[][] information = new double[size][size];
        for (int i = 0; i < size; i++) {
            information[i][i] = bend(up[i], down[i], base.length);
            for (int j = 0; j < i && (i >= coefficients || coefficients <= MOST_PAIRED); j++) {
                double[] both = Vectors.sum(directions[i], 1, directions[j]);
                information[i][j] =
                        (bend(logWeights(both, STEP, pairDraws), logWeights(both, -STEP, pairDraws), pairDraws)
                                        - bend(up[i], down[i], pairDraws)
                                        - bend(up[j], down[j], pairDraws))
                                / 2;
                information[j][i] = information[i][j];
            }
        }
        IntFunction<double[]> score = batch -> IntStream.range(0, size)
                .mapToDouble(j -> (Jackknife.logMeanExp(Jackknife.without(up[j], batch))
                                - Jackknife.logMeanExp(Jackknife.without(down[j], batch)))
                        / (2 * STEP))
                .toArray();
        boolean isDefined =
                Stream.of(up, down, information).allMatch(values -> Double.isFinite(Matrices.dot(values, values)));
        return isDefined
                ? Optional.of(new Expansion(score.apply(-1), information, Jackknife.deviations(score)))
                : Optional.empty();
    }

    /** Whether the likelihood is higher a step away by more than three times the error. */
    boolean isHigherAt(double[] step) {
        double[] weights = logWeights(step, 1, base.length);
        double[][] deviations =
                Jackknife.deviations(batch -> new double[] {Jackknife.logMeanExp(Jackknife.without(weights, batch))});
        return Jackknife.logMeanExp(weights) > 1e-6 + 3 * Math.sqrt(Matrices.dot(deviations, deviations));
    }

    /** Minus the second difference, on the first draws. */
    private static double bend(double[] up, double[] down, int count) {
        return -(Jackknife.logMeanExp(Arrays.copyOf(up, count)) + Jackknife.logMeanExp(Arrays.copyOf(down, count)))
                / (STEP * STEP);
    }

    private double[] logWeights(double[] direction, double multiple, int count) {
        Workers.checkInterrupt();
        Frame frame = frames.apply(Vectors.sum(point, multiple, direction));
        onPass.run();
        return IntStream.range(0, count)
                .mapToDouble(draw -> frame == null ? Double.NaN : frame.excess(draws.get(draw)) - base[draw])
                .toArray();
    }
}
