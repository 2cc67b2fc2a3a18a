package dev.dusky.qmc;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Workers;
import org.apache.commons.math3.special.Erf;

/**
 * Turns points of the unit cube into effects.
 *
 * @param fromPosterior if so, each point is used with its mirror image, which cancels the posterior's skewness
 */
record Sampler(PointSet points, boolean fromPosterior) {

    /** Independent scramblings give the Monte Carlo error; more of them would leave each too few points. */
    static final int REPLICATES = 8;

    /** The number of evaluations that one point of the cube gives. */
    int copies() {
        return fromPosterior ? 2 : 1;
    }

    /** Adds a replicate's points to the sums, with weights whose total estimates the integral. */
    void run(Sums sums, Proposal proposal, PointSet.Cursor cursor, int count, double logWeight, Thread owner) {
        double[] centre = proposal.centre();
        int size = centre.length;
        double stretch = proposal.stretch();
        double shrink = 1 - 1.5 * stretch;
        double[] standard = new double[size];
        double[] forward = new double[size];
        double[] mirrored = new double[size];
        double logScale = logWeight + proposal.logRootDeterminant() - Math.log((double) count * copies());
        for (int index = 0; index < count; index++) {
            if (index % 256 == 0) {
                Workers.checkInterrupt(owner);
            }
            cursor.next(standard);
            double squares = 0;
            double jacobian = 1;
            for (int j = 0; j < size; j++) {
                double z = Math.sqrt(2) * Erf.erfInv(2 * standard[j] - 1);
                squares += z * z;
                jacobian *= shrink + 3 * stretch * z * z;
                standard[j] = z * (shrink + stretch * z * z);
                double step = Vectors.dot(proposal.root()[j], standard, j + 1);
                forward[j] = centre[j] + step;
                mirrored[j] = centre[j] - step;
            }
            double logTerm = logScale + squares / 2 + Math.log(jacobian);
            sums.add(forward, logTerm, fromPosterior ? 1 : 0);
            if (fromPosterior) {
                sums.add(mirrored, logTerm, -1);
                sums.addRootProducts(standard);
            }
        }
    }
}
