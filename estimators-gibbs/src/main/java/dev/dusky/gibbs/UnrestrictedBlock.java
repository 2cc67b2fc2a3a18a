package dev.dusky.gibbs;

import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A term with any covariance: independent priors on the coefficients' standard deviations, and LKJ on their correlation
 * matrix (the separation strategy of Barnard, McCulloch and Meng 2000).
 *
 * <p>The coordinates are the logarithms of the standard deviations, then the inverse hyperbolic tangents of the partial
 * correlations, of the whitened coefficients, whose factor is the T of {@link TriangularForm}. In the user's own, a
 * covariate far from zero would confine the posterior to a thin ridge.
 */
final class UnrestrictedBlock implements PriorBlock {
    /** Correlations start this much of the way to where they were, so that none starts at 1. */
    private static final double SHRINKAGE = 0.95;

    private final RandomTerm term;
    private final TriangularForm form;
    private final double unit;
    private final CorrelationPrior correlations;
    private final List<Deviation> deviations;
    private final int width;

    /** The unit multiplies the structure's factor. */
    UnrestrictedBlock(
            RandomTerm term, TriangularForm form, double unit, VariancePrior variances, CorrelationPrior correlations) {
        this.term = term;
        this.form = form;
        this.unit = unit;
        this.correlations = correlations;
        width = term.columnNames().size();
        double[][] columns = term.columns();
        double[] inflation = inflation(term);
        deviations = IntStream.range(0, width)
                .mapToObj(c -> Deviation.ofCoefficient(
                        term,
                        c,
                        variances.forCoefficient(unit
                                * inflation[c]
                                / Deviation.typicalEffect(new double[][] {columns[c]}, new double[] {1}))))
                .toList();
    }

    @Override
    public int size() {
        return width * (width + 1) / 2;
    }

    @Override
    public double[] coordinatesNear(double[] parameters) {
        double[][] rows = form.triangle(parameters);
        double[] lengths = Deviation.of(rows);
        double[] coordinates = new double[size()];
        for (int i = 0; i < width; i++) {
            double length = Math.max(Deviation.LEAST_START, lengths[i]);
            coordinates[i] = Math.log(length);
            Vectors.scale(rows[i], 1 / length);
        }
        double[][] correlation = Matrices.scale(Matrices.outer(rows, rows), SHRINKAGE);
        IntStream.range(0, width).forEach(i -> correlation[i][i] = 1);
        double[][] root = Objects.requireNonNull(Matrices.lowerFactor(correlation));
        int at = width;
        for (int i = 1; i < width; i++) {
            double left = 1;
            for (int j = 0; j < i; j++) {
                double partial = root[i][j] / Math.sqrt(left);
                coordinates[at++] = Math.log((1 + partial) / (1 - partial)) / 2;
                left -= root[i][j] * root[i][j];
            }
        }
        return coordinates;
    }

    @Override
    public double[] parameters(double[] coordinates) {
        double[][] triangle = new double[width][width];
        int at = width;
        for (int i = 0; i < width; i++) {
            double left = Math.exp(coordinates[i]);
            for (int j = 0; j < i; j++, at++) {
                triangle[i][j] = left * Math.tanh(coordinates[at]);
                left /= Math.cosh(coordinates[at]);
            }
            triangle[i][i] = left;
        }
        return form.parameters(triangle);
    }

    /**
     * A covariance of order k has the volume element prod sd^k dsd dR, and the user's is linear in the whitened one. A
     * partial correlation p in column j, from 0, gives dR the factor (1 - p^2)^((k - 2 - j) / 2) (Lewandowski,
     * Kurowicka and Joe 2009), the tangent adds 1 - p^2, and det R is the product of all the 1 - p^2.
     */
    @Override
    public double logDensity(double[] coordinates, double[] parameters) {
        double[] lengths = Deviation.of(term.covariance().factor(parameters));
        double sum = 0;
        double logDeterminant = 0;
        int at = width;
        for (int i = 0; i < width; i++) {
            double logRatio = coordinates[i] - Math.log(lengths[i]);
            sum += deviations.get(i).logDensity(unit * lengths[i]) + width * logRatio + coordinates[i];
            logDeterminant += 2 * logRatio;
            for (int j = 0; j < i; j++, at++) {
                double logRest = -2 * Math.log(Math.cosh(coordinates[at]));
                sum += (width - j) / 2.0 * logRest;
                logDeterminant += logRest;
            }
        }
        return sum + correlations.logDensity(logDeterminant);
    }

    @Override
    public void describe(PriorStatement statement) {
        deviations.forEach(
                deviation -> statement.state(deviation.name(), deviation.prior().distribution()));
        statement.state(term.group() + " correlations", correlations.distribution());
    }

    @Override
    public List<Deviation> deviations() {
        return deviations;
    }

    /**
     * Each column's length over that of its residual from the others. Correlated coefficients can cancel, so they may
     * be this much larger than their own columns suggest: an intercept far from the data is an example.
     */
    private static double[] inflation(RandomTerm term) {
        Orthogonalisation basis = Orthogonalisation.of(term.columns());
        double[] inflation = new double[term.columnNames().size()];
        Arrays.fill(inflation, 1);
        if (basis.kept().length == inflation.length) {
            double[] lengths = Deviation.of(Matrices.transpose(basis.triangle()));
            double[] inverses = Deviation.of(basis.inverseTriangle());
            Arrays.setAll(inflation, c -> lengths[c] * inverses[c]);
        }
        return inflation;
    }
}
