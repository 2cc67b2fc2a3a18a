package dev.dusky.fit;

import dev.dusky.internal.arrays.Vectors;
import java.util.List;

/**
 * The fitted covariance of the residuals within a group. Only a fit with a residual structure has it. Immutable; every
 * array returned is a copy.
 */
public final class ResidualCovariance implements Capability {
    private final List<String> arms;
    private final List<String> occasions;
    private final List<double[][]> covariances;
    private final List<Estimate> parameters;

    /** For estimators, and for opening a saved fit. There is a covariance for each arm. */
    public ResidualCovariance(
            List<String> arms, List<String> occasions, List<double[][]> covariances, List<Estimate> parameters) {
        if (covariances.size() != arms.size()) {
            throw new IllegalArgumentException("Each arm must have one residual covariance.");
        }
        this.arms = List.copyOf(arms);
        this.occasions = List.copyOf(occasions);
        this.covariances = covariances.stream()
                .map(matrix -> Fit.checkedCopy("residual covariance", matrix, occasions.size(), occasions.size()))
                .toList();
        this.parameters = List.copyOf(parameters);
    }

    /** The arms that have parameters of their own; one with an empty name if all groups share them. */
    public List<String> arms() {
        return arms;
    }

    /** The occasions that have data; none for coordinates or a long series, whose parameters say all. */
    public List<String> occasions() {
        return occasions;
    }

    /** Among the {@link #occasions} of an arm, at a weight of 1. With a dispersion formula it is the correlation. */
    public double[][] covariance(int arm) {
        return Vectors.copy(covariances.get(arm));
    }

    /**
     * The variances, the structure's own numbers and any correlations that those leave open, arm by arm. A variance
     * that all residuals share is not among them: it is {@link Fit#dispersion}.
     */
    public List<Estimate> parameters() {
        return parameters;
    }
}
