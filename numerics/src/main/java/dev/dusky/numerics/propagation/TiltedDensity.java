package dev.dusky.numerics.propagation;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.ParameterDerivatives;
import java.util.Arrays;

/**
 * One row's density times a normal one for its predictor, integrated by the trapezoid rule. That rule converges
 * geometrically for a smooth integrand, can walk out as far as a skewed or heavy tail reaches, and shows its own error
 * in the difference between its even and odd nodes. It holds the latest row, and belongs to one thread.
 */
public final class TiltedDensity {
    /** In standard deviations: the error for a normal curve is then 1e-13. */
    private static final double SPACING = 0.8;

    /** Each halving of the spacing at least squares the error, so even and odd nodes this close leave about 1e-6. */
    private static final double ROUGH = 2e-3;

    private static final int MOST_HALVINGS = 6;

    /** The walk ends this far below the peak, on the log scale. */
    private static final double DEPTH = 12;

    private static final int MOST_NODES = 4000;

    private double logMass;

    /** The derivative of {@link #logMass} in the normal's mean, and minus its second derivative. */
    double slope;

    double curvature;

    private final Density density;
    private final LinkRange range;
    private final Derivatives derivatives = new Derivatives();
    private final double[] predictors = new double[MOST_NODES];
    private final double[] shares = new double[MOST_NODES];
    private final double[] scores = new double[MOST_NODES];
    private final double[] curvatures = new double[MOST_NODES];
    private int count;
    private int row;
    private double peak;
    private boolean isNearEnd;

    /** The nodes on the upper side come first, from the centre outwards; then those below it. */
    private int upperCount;

    /** For a density whose range has no end. */
    public TiltedDensity(Density density) {
        this(density, new LinkRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    }

    TiltedDensity(Density density, LinkRange range) {
        this.range = range;
        this.density = density;
    }

    /**
     * Integrates a row. The results are not finite if its density is zero throughout.
     *
     * @param centre with the spread, about the mean and variance of the product
     * @param halvings of the spacing, to start with
     * @return the number that it needed
     */
    public int integrate(int of, double mean, double variance, double centre, double spread, int halvings) {
        row = of;
        double deviation = Math.sqrt(spread);
        if (!(deviation > 1e-7 * Math.abs(centre) && deviation > 1e-100)) {
            return atPoint(mean, halvings);
        }
        isNearEnd = range.isNear(centre, deviation);
        for (int level = halvings; ; level++) {
            double step = SPACING * deviation * Math.pow(2, -level / 2.0);
            count = 0;
            peak = Double.NEGATIVE_INFINITY;
            walk(centre, step, deviation, mean, variance);
            upperCount = count;
            walk(centre - step, -step, deviation, mean, variance);
            double total = normalise();
            if (level >= 2 * MOST_HALVINGS || !(roughness(step, deviation) > ROUGH)) {
                logMass = peak + Math.log(total * step / Math.sqrt(2 * Math.PI * variance));
                differentiate(mean, variance, spread);
                return level;
            }
        }
    }

    /** The logarithm of the latest integral. */
    public double logMass() {
        return logMass;
    }

    private int atPoint(double predictor, int halvings) {
        logMass = density.evaluate(row, predictor, derivatives);
        slope = derivatives.score();
        curvature = derivatives.curvature();
        count = 1;
        predictors[0] = predictor;
        shares[0] = 1;
        return halvings;
    }

    private void walk(double from, double step, double deviation, double mean, double variance) {
        for (int node = 0; node < MOST_NODES / 2; node++) {
            double variable = from + node * step;
            double predictor = isNearEnd ? range.predictor(variable, deviation) : variable;
            double value = density.evaluate(row, predictor, derivatives)
                    + (isNearEnd ? Math.log(range.slope(variable, deviation)) : 0)
                    - (predictor - mean) * (predictor - mean) / (2 * variance);
            boolean defined = Double.isFinite(value + derivatives.score() + derivatives.curvature());
            predictors[count] = predictor;
            shares[count] = defined ? value : Double.NEGATIVE_INFINITY;
            scores[count] = defined ? derivatives.score() : 0;
            curvatures[count] = defined ? derivatives.curvature() : 0;
            peak = shares[count] > peak ? shares[count] : peak;
            if (!(shares[count++] > peak - DEPTH) && node * Math.abs(step) > 3 * deviation) {
                return;
            }
        }
    }

    /** Turns the logarithms into shares of their total, which it returns as a multiple of the peak. */
    private double normalise() {
        double total = 0;
        for (int node = 0; node < count; node++) {
            shares[node] = Math.exp(shares[node] - peak);
            total += shares[node];
        }
        for (int node = 0; node < count; node++) {
            shares[node] /= total;
        }
        return total;
    }

    /** The even nodes less the odd ones, in the mass and in the mean, since either can vanish by its phase alone. */
    private double roughness(double step, double deviation) {
        double ofMass = 0;
        double ofMean = 0;
        for (int node = 0; node < count; node++) {
            int place = node < upperCount ? node : upperCount - node - 1;
            double signed = (place & 1) == 0 ? shares[node] : -shares[node];
            ofMass += signed;
            ofMean += signed * place;
        }
        ofMean *= step * step / (Math.PI * deviation * deviation);
        return Math.sqrt(ofMass * ofMass + ofMean * ofMean);
    }

    /**
     * Either from the moments of the predictor, or as E(l') and E(-l'') - Var(l'). The first cancels where the row says
     * little, and the second where it says much. The second also misses a jump at an end of the link's range.
     */
    private void differentiate(double mean, double variance, double spread) {
        boolean byMoments = isNearEnd || spread < 0.5 * variance;
        double[] values = byMoments ? predictors : scores;
        double first = Vectors.dot(shares, values, count);
        double second = 0;
        for (int node = 0; node < count; node++) {
            second += shares[node] * (values[node] - first) * (values[node] - first);
        }
        slope = byMoments ? (first - mean) / variance : first;
        curvature = byMoments ? (1 - second / variance) / variance : Vectors.dot(shares, curvatures, count) - second;
    }

    /** Sets the expected derivatives of the row's log-density in the family's own parameters. */
    void familyScore(double[] score) {
        Arrays.fill(score, 0);
        for (int node = 0; node < count && score.length > 0; node++) {
            double share = shares[node];
            if (share > 1e-12) {
                density.differentiate(row, predictors[node], new ParameterDerivatives() {
                    @Override
                    public void first(int parameter, double ofLogDensity, double ofScore, double ofCurvature) {
                        score[parameter] += share * ofLogDensity;
                    }

                    @Override
                    public void second(int parameter, int other, double ofLogDensity) {
                        // The gradient needs none.
                    }
                });
            }
        }
    }

    /** Sets the expectations of the Hermite polynomials of the standardised predictor, from the third on. */
    void hermiteMoments(float[][] moments) {
        double mean = Vectors.dot(shares, predictors, count);
        double variance = 0;
        for (int node = 0; node < count; node++) {
            variance += shares[node] * (predictors[node] - mean) * (predictors[node] - mean);
        }
        double[] sums = new double[moments.length];
        for (int node = 0; node < count && variance > 0; node++) {
            double z = (predictors[node] - mean) / Math.sqrt(variance);
            double previous = z;
            double current = z * z - 1;
            for (int k = 0; k < sums.length; k++) {
                double next = z * current - (k + 2) * previous;
                previous = current;
                current = next;
                sums[k] += shares[node] * current;
            }
        }
        for (int k = 0; k < sums.length; k++) {
            moments[k][row] = (float) sums[k];
        }
    }
}
