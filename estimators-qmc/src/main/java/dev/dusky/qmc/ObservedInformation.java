package dev.dusky.qmc;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Curvatures;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Minus the Hessian, by differences of the score with the same points.
 *
 * @param error the largest Monte Carlo error of an entry, over the root of the product of its two diagonal ones.
 *     That of a standard error is about half as much.
 */
record ObservedInformation(double[][] matrix, double error) {
    private static final double ACCURATE = 0.02;
    /** In standard errors. New proposals are not quite smooth, so their step is long, and taken both ways. */
    private static final double LONG_STEP = 0.05;

    /**
     * Proposals that move in a straight line are cheap, and usually serve. They drift out of a posterior that is far
     * narrower in some directions than in others, as that of well determined crossed effects is. Proposals are then
     * made anew at each point.
     */
    static ObservedInformation of(
            SimulatedLikelihood likelihood,
            SimulatedLikelihood.State at,
            FollowingLikelihood following,
            boolean[] held) {
        double[][] variances = new double[held.length][held.length];
        double[][] matrix = Curvatures.observed(likelihood, at, (there, j) -> variances[j] = variances(at, there, j));
        ObservedInformation straight = measured(matrix, variances, held);
        if (straight.error <= ACCURATE || !following.setup().sampler().fromPosterior()) {
            return straight;
        }
        return renewed(following, at, matrix, held)
                .filter(other -> other.error < straight.error)
                .orElse(straight);
    }

    private static Optional<ObservedInformation> renewed(
            FollowingLikelihood following, SimulatedLikelihood.State at, double[][] rough, boolean[] held) {
        double[][] matrix = Vectors.copy(rough);
        double[][] variances = new double[held.length][held.length];
        for (int j = 0; j < held.length; j++) {
            if (held[j]) {
                continue;
            }
            double step = LONG_STEP / Math.sqrt(Math.max(1, Math.max(rough[j][j], at.information()[j][j])));
            double[] above = at.point().clone();
            double[] below = at.point().clone();
            above[j] += step;
            below[j] = Math.max(below[j] - step, following.parameters().get(j).lowerBound());
            SimulatedLikelihood.State up = following.evaluate(above, at, false);
            SimulatedLikelihood.State down = following.evaluate(below, at, false);
            if (up == null || down == null) {
                return Optional.empty();
            }
            matrix[j] = Vectors.sum(down.gradient(), -1, up.gradient());
            Vectors.scale(matrix[j], 1 / (above[j] - below[j]));
            variances[j] = variances(down, up, j);
        }
        return Optional.of(measured(Matrices.symmetrised(matrix), variances, held));
    }

    /** Those of the score's differences in one parameter, as the replicates show them. */
    private static double[] variances(SimulatedLikelihood.State from, SimulatedLikelihood.State to, int moved) {
        double[] variances = new double[from.point().length];
        double step = to.point()[moved] - from.point()[moved];
        for (int b = 0; b < from.blocks().size(); b++) {
            for (int replicate = 0; replicate < Sampler.REPLICATES; replicate++) {
                double[] change = Vectors.sum(
                        to.blocks().get(b).errors()[replicate],
                        -1,
                        from.blocks().get(b).errors()[replicate]);
                Arrays.setAll(variances, j -> variances[j] + Math.pow(change[j] / step, 2));
            }
        }
        return variances;
    }

    /** A diagonal below 1 counts as 1: such a parameter is all but unknown, whatever its exact error. */
    private static ObservedInformation measured(double[][] matrix, double[][] variances, boolean[] held) {
        int[] free = IntStream.range(0, held.length).filter(j -> !held[j]).toArray();
        double worst = 0;
        for (int i : free) {
            for (int j : free) {
                worst = Math.max(worst, variances[i][j] / Math.max(1, matrix[i][i]) / Math.max(1, matrix[j][j]));
            }
        }
        return new ObservedInformation(matrix, Math.sqrt(worst));
    }
}
