package dev.dusky.inference;

import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.random.RandomGenerator;

/**
 * A Metropolis-Hastings chain for each level of one term, given the other terms. With the spherical effects u, their
 * gradient g and a fixed curvature GG', a proposal is u + inverse(G') ((1 - r) inverse(G) g + sqrt(1 - r^2) e), for
 * standard normal e. It is always accepted if the density is normal with that curvature.
 */
final class LevelChains {
    /** The values of r, in turn: bold steps mix, and short ones move where the density is far from normal. */
    private static final double[] PERSISTENCES = {0, 0.5, 0.85};

    /** A longer drift, in standard deviations for each dimension, would overshoot from a steep tail. */
    private static final double LONGEST_DRIFT = 3;

    private final Predictor predictor;
    private final int[] levelOfRows;

    /** The effects that a unit of each spherical one gives. */
    private final double[][] directions;

    /** What that unit adds to each row. */
    private final double[][] loadings;

    private final int width;

    /** By level: G, and u. */
    private final double[][][] roots;

    private final double[][] spherical;

    /** Each level's log-density, and inverse(G) g. */
    private record Expansion(double[] values, double[][] drifts) {}

    LevelChains(RandomTerm term, double[][] covariance, double[][] start, double[] curvatures) {
        predictor = term.predictor();
        levelOfRows = term.levelOfRows();
        width = covariance.length;
        PrincipalAxes axes = PrincipalAxes.of(covariance);
        directions = axes.directions();
        loadings = directions.length == 0 ? directions : Matrices.multiply(directions, term.columns());
        spherical = Arrays.stream(start).map(axes::coordinates).toArray(double[][]::new);
        roots = new double[start.length][][];
        Arrays.setAll(roots, level -> Matrices.identity(loadings.length));
        for (int j = 0; j < loadings.length; j++) {
            for (int k = 0; k < loadings.length; k++) {
                for (int row = 0; row < levelOfRows.length; row++) {
                    roots[levelOfRows[row]][j][k] +=
                            curvatures[row] > 0 ? curvatures[row] * loadings[j][row] * loadings[k][row] : 0;
                }
            }
        }
        Arrays.setAll(
                roots,
                level -> loadings.length == 0
                        ? roots[level]
                        : Objects.requireNonNullElseGet(
                                Matrices.lowerFactor(roots[level]), () -> Matrices.identity(loadings.length)));
    }

    /** Moves every level once, and the predictors with them. */
    void step(int sweep, RowLikelihoods rows, Map<Predictor, double[]> predictors, RandomGenerator random) {
        if (loadings.length == 0) {
            return;
        }
        double persistence = PERSISTENCES[sweep % PERSISTENCES.length];
        double spread = Math.sqrt(1 - persistence * persistence);
        Expansion here = expand(rows.at(predictors, predictor), spherical);
        double[][] steps = new double[spherical.length][loadings.length];
        double[][] proposed = new double[spherical.length][];
        for (int level = 0; level < steps.length; level++) {
            for (int j = 0; j < loadings.length; j++) {
                steps[level][j] = (1 - persistence) * here.drifts[level][j] + spread * random.nextGaussian();
            }
            proposed[level] = Vectors.sum(spherical[level], 1, Triangles.solveTransposed(roots[level], steps[level]));
        }
        double[] current = RowLikelihoods.of(predictors, predictor);
        double[] moved = current.clone();
        for (int j = 0; j < loadings.length; j++) {
            for (int row = 0; row < moved.length; row++) {
                moved[row] += loadings[j][row] * (proposed[levelOfRows[row]][j] - spherical[levelOfRows[row]][j]);
            }
        }
        Map<Predictor, double[]> trial = new EnumMap<>(predictors);
        trial.put(predictor, moved);
        Expansion there = expand(rows.at(trial, predictor), proposed);
        boolean[] accepted = new boolean[steps.length];
        for (int level = 0; level < steps.length; level++) {
            double logRatio = there.values[level] - here.values[level];
            for (int j = 0; j < loadings.length; j++) {
                double forward = steps[level][j] - (1 - persistence) * here.drifts[level][j];
                double backward = steps[level][j] + (1 - persistence) * there.drifts[level][j];
                logRatio += (forward * forward - backward * backward) / (2 * spread * spread);
            }
            accepted[level] = Math.log(random.nextDouble()) < logRatio;
            if (accepted[level]) {
                System.arraycopy(proposed[level], 0, spherical[level], 0, loadings.length);
            }
        }
        Arrays.setAll(current, row -> accepted[levelOfRows[row]] ? moved[row] : current[row]);
    }

    /** By level and then coefficient. */
    double[][] effects() {
        return loadings.length == 0 ? new double[spherical.length][width] : Matrices.multiply(spherical, directions);
    }

    private Expansion expand(RowLikelihoods.Values rows, double[][] at) {
        double[] values = new double[at.length];
        double[][] gradients = Matrices.scale(Vectors.copy(at), -1);
        Arrays.setAll(values, level -> -Vectors.dot(at[level], at[level]) / 2);
        for (int row = 0; row < levelOfRows.length; row++) {
            values[levelOfRows[row]] += rows.values()[row];
            for (int j = 0; j < loadings.length; j++) {
                gradients[levelOfRows[row]][j] += rows.scores()[row] * loadings[j][row];
            }
        }
        for (int level = 0; level < at.length; level++) {
            double[] drift = Triangles.solve(roots[level], gradients[level]);
            Vectors.scale(drift, Math.min(1, LONGEST_DRIFT * Math.sqrt(drift.length / Vectors.dot(drift, drift))));
            gradients[level] = drift;
        }
        return new Expansion(values, gradients);
    }
}
