package dev.dusky.numerics.linear;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Factors the dense matrix S - V inverse(W) V' through the sparse one that has S and W on its diagonal and V beside
 * them. Entries, and so those of the inverse too, are the larger matrix's; vectors and the determinant are the smaller
 * one's.
 */
public final class SchurCholesky implements Factorisation {
    private final SparseCholesky whole;
    private final int size;
    private final ToDoubleFunction<double[]> corner;
    private double cornerLogDeterminant;

    /**
     * Wraps the factorisation of the larger matrix.
     *
     * @param size the larger matrix's order
     * @param corner gives log det W from the entries
     */
    public SchurCholesky(SparseCholesky whole, int size, ToDoubleFunction<double[]> corner) {
        this.whole = whole;
        this.size = size;
        this.corner = corner;
    }

    @Override
    public int factor(double[] entries) {
        cornerLogDeterminant = corner.applyAsDouble(entries);
        return whole.factor(entries);
    }

    @Override
    public double[] solve(double[] side) {
        return Arrays.copyOf(whole.solve(Arrays.copyOf(side, size)), side.length);
    }

    @Override
    public double logDeterminant() {
        return whole.logDeterminant() - cornerLogDeterminant;
    }

    @Override
    public double[] inverse() {
        return whole.inverse();
    }

    @Override
    public Optional<SparseCholesky> cholesky() {
        return Optional.of(whole);
    }
}
