package dev.dusky.numerics.effects;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.designs.Places;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A Markov kernel along a line. With r the correlation of a level with the one before it, and s = 1 - r^2, the
 * innovations (u[i] - r u[i - 1]) / sqrt(s) are independent, so that Q is tridiagonal.
 */
final class ChainLevels implements LevelCorrelation {
    /**
     * The correlation of typical neighbours stays this far from 1 and -1, and that of others in proportion to their
     * distance. Nearer, Q would drown the data in H's rounding error.
     */
    private static final double MARGIN = 1e-10;

    private final KernelCovariance covariance;
    private final double[] shape;

    /** r, which is zero at the start of a group, and its derivatives by parameter. */
    private final double[] links;

    private final double[][] slopes;

    private ChainLevels(KernelCovariance covariance, double[] shape) {
        this.covariance = covariance;
        this.shape = shape;
        Places places = covariance.places();
        links = new double[places.levelCount()];
        slopes = new double[shape.length][links.length];
        double[] gradient = new double[shape.length];
        for (int group = 0; group < places.groups().size(); group++) {
            for (int i = places.starts()[group] + 1; i < places.starts()[group + 1]; i++) {
                links[i] = link(places.distance(i - 1, places.coordinates()[i]), gradient);
                for (int p = 0; p < gradient.length; p++) {
                    slopes[p][i] = gradient[p];
                }
            }
        }
    }

    static @Nullable ChainLevels of(KernelCovariance covariance, double[] shape) {
        ChainLevels chain = new ChainLevels(covariance, shape);
        return Arrays.stream(chain.links).allMatch(link -> Math.abs(link) < 1) ? chain : null;
    }

    /** The kernel's correlation, bent away from its limits by margin^2 / (margin + its distance from them). */
    private double link(double distance, double[] gradient) {
        double correlation = covariance.kernel().correlation(shape, distance, gradient);
        double size = Math.abs(correlation);
        double margin = MARGIN
                * Math.max(
                        1e-2,
                        Math.min(1e3, distance / covariance.places().extent().nearest()));
        double nearness = margin / (margin + (1 - size));
        Vectors.scale(gradient, 1 - nearness * (margin + size * nearness));
        return size <= 1 ? correlation * (1 - margin * nearness) : Double.NaN;
    }

    private static double rest(double link) {
        return (1 - link) * (1 + link);
    }

    /** Whether Q is so large that H, once rounded, has lost digits of the data that matter. */
    boolean isStiff() {
        return Arrays.stream(links).map(link -> 1 / rest(link)).sum() > 1e7;
    }

    double precisionLogDeterminant() {
        return -Arrays.stream(links).map(link -> Math.log(rest(link))).sum();
    }

    /** Q at a level and itself. */
    double diagonal(int level) {
        double next = level + 1 < links.length ? links[level + 1] : 0;
        return 1 / rest(links[level]) + next * next / rest(next);
    }

    /** Q at a level and the one before it. */
    double below(int level) {
        return -links[level] / rest(links[level]);
    }

    /**
     * The derivative in the shape of trace(S Q) - log det Q.
     *
     * @param diagonal S at each level and itself
     * @param below S at each level and the one before it in its group
     */
    double[] traceGradient(IntToDoubleFunction diagonal, IntToDoubleFunction below) {
        double[] inLinks = new double[links.length];
        for (int i = 1; i < links.length; i++) {
            double r = links[i];
            double s = rest(r);
            double lean = r * diagonal.applyAsDouble(i - 1) - below.applyAsDouble(i);
            double square = diagonal.applyAsDouble(i) - r * below.applyAsDouble(i) + r * lean;
            inLinks[i] = 2 * (r * (square / s - 1) + lean) / s;
        }
        return Matrices.multiply(slopes, inLinks);
    }

    @Override
    public double[] precisionTimes(double[] vector) {
        double[] product = new double[links.length];
        product[0] = vector[0];
        for (int i = 1; i < links.length; i++) {
            product[i] = (vector[i] - links[i] * vector[i - 1]) / rest(links[i]);
            product[i - 1] -= links[i] * product[i];
        }
        return product;
    }

    /** The sums over the earlier and over the later levels each follow a recurrence. */
    @Override
    public double[] times(double[] vector) {
        double[] product = vector.clone();
        for (int i = 1; i < links.length; i++) {
            product[i] += links[i] * product[i - 1];
        }
        double later = 0;
        for (int i = links.length - 1; i > 0; i--) {
            later = links[i] * (later + vector[i]);
            product[i - 1] += later;
        }
        return product;
    }

    @Override
    public double[] derivativeTimes(int parameter, double[] vector) {
        double[] slope = slopes[parameter];
        double[] product = new double[links.length];
        double earlier = vector[0];
        for (int i = 1; i < links.length; i++) {
            product[i] = slope[i] * earlier + links[i] * product[i - 1];
            earlier = vector[i] + links[i] * earlier;
        }
        double later = vector[links.length - 1];
        double change = 0;
        for (int i = links.length - 1; i > 0; i--) {
            change = slope[i] * later + links[i] * change;
            later = vector[i - 1] + links[i] * later;
            product[i - 1] += change;
        }
        return product;
    }

    @Override
    public double[] correlate(double[] standard) {
        double[] related = standard.clone();
        for (int i = 1; i < links.length; i++) {
            related[i] = links[i] * related[i - 1] + Math.sqrt(rest(links[i])) * standard[i];
        }
        return related;
    }

    /** Given its neighbour on each side, a place is independent of the rest. */
    @Override
    public Regression regress(int group, double[] place) {
        Places places = covariance.places();
        int found = places.find(group, place);
        if (found >= 0) {
            return new Regression(found, new double[] {1}, 0);
        }
        int next = -found - 1;
        DoubleUnaryOperator link = distance -> link(distance, new double[shape.length]);
        if (next == places.starts()[group] || next == places.starts()[group + 1]) {
            int end = next == places.starts()[group] ? next : next - 1;
            double r = link.applyAsDouble(places.distance(end, place));
            return new Regression(end, new double[] {r}, rest(r));
        }
        double before = link.applyAsDouble(places.distance(next - 1, place));
        double after = link.applyAsDouble(places.distance(next, place));
        double across = rest(before * after);
        return new Regression(
                next - 1,
                new double[] {before * rest(after) / across, after * rest(before) / across},
                rest(before) * rest(after) / across);
    }

    @Override
    public double[] toBasis(double[] vector) {
        return vector;
    }
}
