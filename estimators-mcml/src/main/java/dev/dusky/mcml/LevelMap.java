package dev.dusky.mcml;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.quadrature.Mixing;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Takes each level's spherical effects v, as a frame's normal approximation has them, to those u of its component. With
 * the terms that are nested in the level eliminated, and all others at their centre, its rows add
 *
 * <pre>a'u - u'Pu / 2 + (c - t'u) d - e d^2 / 2</pre>
 *
 * to the log-density, where d is the component's shift less the centre's. Under a component of scale s, u is then
 * normal
 * with precision P + I / s^2, and under the frame with precision P + q I. The map takes the one normal to the other,
 * and
 * the nested effects give way as they would in the posterior. All is held in the basis of P's eigenvectors.
 */
final class LevelMap {
    final Prior prior;

    private final MixedLevels levels;
    private final Mixing.Components components;
    private final double[] centre;
    private final int width;
    private final Level[] byLevel;

    /** For each of a level's effects and then for its shift, the nested effects' change with it. */
    private final double[][] responses;

    private final Lazy<Chances> chances = new Lazy<>(this::posterior);

    private record Level(double[][] axes, double[] p, double[] a, double[] t, double c, double e, double q) {
        /** The ratio of the standard deviations along an axis, under a component's precision and the frame's. */
        double stretch(int axis, double precision) {
            return Math.sqrt((p[axis] + q) / (p[axis] + precision));
        }
    }

    /** A group's distribution at one point, with each level's shift at the centre. */
    record Prior(MixedLevels levels, Mixing.Components components, double[] meanShifts) {
        static Prior of(MixedLevels levels, Mixing mixing, double[] numbers, double[] firstShares) {
            Mixing.Components components = mixing.at(levels.group().own(numbers));
            double[] shifts = components.shifts();
            return new Prior(
                    levels,
                    components,
                    Arrays.stream(firstShares)
                            .map(share -> share * shifts[0] + (1 - share) * shifts[shifts.length - 1])
                            .toArray());
        }

        double precision(int component) {
            return 1 / (components.scales()[component] * components.scales()[component]);
        }

        void addShifts(IntToDoubleFunction ofLevel, double[] whitened) {
            for (int level = 0; level < levels.levelCount(); level++) {
                for (int effect : levels.effects()[level]) {
                    whitened[effect] += ofLevel.applyAsDouble(level) * levels.shifted()[effect];
                }
            }
        }

        /** Adds the components' shifts to the whitened effects, and divides Q u by their squared scales. */
        void apply(int[] chosen, double[] whitened, double[] pull) {
            addShifts(level -> components.shifts()[chosen[level]], whitened);
            for (int level = 0; level < chosen.length; level++) {
                for (int effect : levels.effects()[level]) {
                    pull[effect] *= precision(chosen[level]);
                }
            }
        }
    }

    /** The slope is the gradient of the frame's quadratic in the whitened effects, at the centre. */
    LevelMap(Frame frame, Prior prior, double[] centre, double[] slope, double[] precisions) {
        this.prior = prior;
        this.centre = centre;
        levels = prior.levels;
        components = prior.components;
        width = levels.width();
        RandomDesign random = frame.model.workspace.random;
        // No two levels share a row, so one vector holds a direction for all of them.
        double[][] directions = new double[width + 1][];
        double[][] images = new double[width + 1][];
        responses = new double[width + 1][];
        for (int c = 0; c <= width; c++) {
            directions[c] = c == width ? levels.shifted() : random.factorTimes(frame.factors, ones(c));
            double[] response = frame.solve(
                    random.factorTransposeTimes(frame.factors, frame.curvatureTimes(directions[c])),
                    levels::onlyNested);
            Vectors.scale(response, -1);
            images[c] =
                    frame.curvatureTimes(Vectors.sum(directions[c], 1, random.factorTimes(frame.factors, response)));
            responses[c] = Matrices.select(response, levels.nested());
        }
        byLevel = Arrays.stream(levels.effects())
                .map(effects -> level(effects, directions, images, slope, precisions[effects[0]]))
                .toArray(Level[]::new);
    }

    private double[] ones(int coefficient) {
        double[] ones = new double[centre.length];
        Arrays.stream(levels.effects()).forEach(effects -> ones[effects[coefficient]] = 1);
        return ones;
    }

    private Level level(int[] effects, double[][] directions, double[][] images, double[] slope, double q) {
        double[][] own = new double[width + 1][];
        double[][] ownImages = new double[width + 1][];
        for (int c = 0; c <= width; c++) {
            own[c] = Matrices.select(directions[c], effects);
            ownImages[c] = Matrices.select(images[c], effects);
        }
        double[][] curvature = Matrices.symmetrised(Matrices.outer(own, ownImages));
        double[] gradient = Matrices.multiply(own, Matrices.select(slope, effects));
        Matrices.Eigen eigen = width == 1
                ? new Matrices.Eigen(new double[] {curvature[0][0]}, Matrices.identity(1))
                : Matrices.eigen(
                        Matrices.select(curvature, IntStream.range(0, width).toArray()));
        double[] p =
                Arrays.stream(eigen.values()).map(value -> Math.max(0, value)).toArray();
        double[] v = Matrices.multiply(eigen.vectors(), Matrices.select(centre, effects));
        double[] a = Matrices.multiply(eigen.vectors(), Arrays.copyOf(gradient, width));
        double[] t = Matrices.multiply(eigen.vectors(), Arrays.copyOf(curvature[width], width));
        Arrays.setAll(a, i -> a[i] + p[i] * v[i]);
        return new Level(
                eigen.vectors(), p, a, t, gradient[width] + Vectors.dot(t, v), Math.max(0, curvature[width][width]), q);
    }

    /** Maps the effects in place, and returns the sum of the levels' {@link #logWeight}s. */
    double move(double[] spherical, int[] chosen) {
        double[] changes = new double[chosen.length * (width + 1)];
        double sum = 0;
        for (int level = 0; level < chosen.length; level++) {
            Level own = byLevel[level];
            int[] effects = levels.effects()[level];
            int first = level * (width + 1);
            double precision = prior.precision(chosen[level]);
            double d = shift(level, chosen[level]);
            for (int i = 0; i < width; i++) {
                double deviation = 0;
                for (int c = 0; c < width; c++) {
                    deviation += own.axes[i][c] * (spherical[effects[c]] - centre[effects[c]]);
                }
                double mapped =
                        (own.a[i] - own.t[i] * d) / (own.p[i] + precision) + own.stretch(i, precision) * deviation;
                for (int c = 0; c < width; c++) {
                    changes[first + c] += own.axes[i][c] * mapped;
                }
            }
            for (int c = 0; c < width; c++) {
                double mapped = changes[first + c];
                changes[first + c] -= spherical[effects[c]];
                spherical[effects[c]] = mapped;
            }
            changes[first + width] = d;
            sum += logWeight(level, chosen[level]);
        }
        for (int c = 0; c <= width; c++) {
            for (int n = 0; n < responses[c].length; n++) {
                spherical[levels.nested()[n]] += responses[c][n] * changes[levels.owners()[n] * (width + 1) + c];
            }
        }
        return sum;
    }

    /** Turns a gradient in the mapped effects, in place, into that in the effects before the map. */
    void carryBack(double[] gradient, int[] chosen) {
        double[] throughNested = new double[chosen.length * width];
        for (int c = 0; c < width; c++) {
            for (int n = 0; n < responses[c].length; n++) {
                throughNested[levels.owners()[n] * width + c] += responses[c][n] * gradient[levels.nested()[n]];
            }
        }
        double[] whole = new double[width];
        for (int level = 0; level < chosen.length; level++) {
            Level own = byLevel[level];
            int[] effects = levels.effects()[level];
            for (int c = 0; c < width; c++) {
                whole[c] = gradient[effects[c]] + throughNested[level * width + c];
                gradient[effects[c]] = -throughNested[level * width + c];
            }
            for (int i = 0; i < width; i++) {
                double along = own.stretch(i, prior.precision(chosen[level])) * Vectors.dot(own.axes[i], whole);
                for (int c = 0; c < width; c++) {
                    gradient[effects[c]] += own.axes[i][c] * along;
                }
            }
        }
    }

    /** The logarithm of a component's probability, times its normal's constant and the map's Jacobian. */
    double logWeight(int level, int component) {
        double ratio = 1;
        for (double p : byLevel[level].p) {
            ratio *= (p + byLevel[level].q) / (p / prior.precision(component) + 1);
        }
        return components.logWeights()[component] + Math.log(ratio) / 2;
    }

    /** The probabilities of each level's components, given its rows as the quadratic has them. */
    Chances chances() {
        return chances.get();
    }

    /** Whether some level of a t has more than a trace of its probability at the largest scale. */
    boolean wantsLargerScales() {
        int last = components.scales().length - 1;
        return levels.group().shiftedTerm() < 0
                && IntStream.range(0, byLevel.length)
                        .anyMatch(level -> chances().logOf(level, last) > -12);
    }

    private Chances posterior() {
        double[][] logs = new double[byLevel.length][components.scales().length];
        for (int level = 0; level < logs.length; level++) {
            Level own = byLevel[level];
            for (int k = 0; k < logs[level].length; k++) {
                double d = shift(level, k);
                logs[level][k] = logWeight(level, k) + own.c * d - own.e * d * d / 2;
                for (int i = 0; i < width; i++) {
                    logs[level][k] += Math.pow(own.a[i] - own.t[i] * d, 2) / (2 * (own.p[i] + prior.precision(k)));
                }
            }
        }
        return new Chances(logs, components.logWeights());
    }

    private double shift(int level, int component) {
        return components.shifts()[component] - prior.meanShifts[level];
    }
}
