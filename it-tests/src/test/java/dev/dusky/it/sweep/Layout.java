package dev.dusky.it.sweep;

/** The random parts that the sweep fits. Their parameters are standard deviations, and then any correlation. */
public enum Layout {
    INTERCEPT("(1|g)", 1, false),
    CROSSED("(1|g) + (1|h)", 2, false),
    NESTED("(1|g/h)", 2, false),
    SLOPE("(x|g)", 2, true),
    AUTOREGRESSIVE("ar1(0 + factor(h)|g)", 1, true);

    /** The number of values of h: the crossed factor, the subgroup or the occasion. */
    static final int INNER = 4;

    final String terms;
    final int deviations;
    final boolean correlated;

    Layout(String terms, int deviations, boolean correlated) {
        this.terms = terms;
        this.deviations = deviations;
        this.correlated = correlated;
    }

    int effectCount(int groups) {
        return switch (this) {
            case INTERCEPT -> groups;
            case CROSSED -> groups + INNER;
            case NESTED -> groups * (INNER + 1);
            case SLOPE -> 2 * groups;
            case AUTOREGRESSIVE -> INNER * groups;
        };
    }

    /** The independent standard normal variables on which a row depends, in increasing order. */
    int[] effects(int g, int h, int groups) {
        return switch (this) {
            case INTERCEPT -> new int[] {g};
            case CROSSED -> new int[] {g, groups + h};
            case NESTED -> new int[] {g * (INNER + 1) + h, g * (INNER + 1) + INNER};
            case SLOPE -> new int[] {2 * g, 2 * g + 1};
            case AUTOREGRESSIVE -> new int[] {INNER * g, INNER * g + 1, INNER * g + 2, INNER * g + 3};
        };
    }

    /** What multiplies each of them. */
    double[] loadings(double[] covariance, int h, double x) {
        double rho = correlated ? covariance[deviations] : 0;
        double rest = Math.sqrt(1 - rho * rho);
        return switch (this) {
            case INTERCEPT -> new double[] {covariance[0]};
            case CROSSED -> new double[] {covariance[0], covariance[1]};
            case NESTED -> new double[] {covariance[1], covariance[0]};
            case SLOPE -> new double[] {covariance[0] + rho * covariance[1] * x, rest * covariance[1] * x};
            case AUTOREGRESSIVE -> {
                double[] loadings = new double[INNER];
                double decayed = covariance[0];
                for (int earlier = h; earlier >= 0; earlier--, decayed *= rho) {
                    loadings[earlier] = decayed * (earlier == 0 ? 1 : rest);
                }
                yield loadings;
            }
        };
    }
}
