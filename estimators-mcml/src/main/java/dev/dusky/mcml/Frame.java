package dev.dusky.mcml;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.quadrature.Mixing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The joint density of the data and the effects at one point, seen through u = centre + R z for a normal approximation
 * to the effects' posterior. The likelihood is then the mean of exp(excess) over standard normal z, and the excess is
 * constant where the approximation is exact. So one sample of z serves at every point nearby, with nearly equal
 * weights. Under t or mixture effects a {@link LevelMap} then moves u on, and the likelihood sums over the components.
 */
final class Frame {
    private static final double DEEPEST = 2000;

    final SampledModel model;
    final double[] point;
    final Effects fixed;
    final TermMatrices factors;
    final Root root;
    final List<LevelMap> maps = new ArrayList<>();

    private final Workspace workspace;
    private final Anchor anchor;
    private final List<Mixing> mixings;
    private final double[] matrix;
    private final double[][] cross;
    private final double[] centre;

    /**
     * The effects of a draw.
     *
     * @param whitened L u, and any mixture's shifts
     * @param pull minus the gradient of the prior's logarithm in u
     * @param logRatio the excess but for the rows
     */
    record Placed(double[] spherical, double[] whitened, double[] pull, double logRatio) {}

    private Frame(
            SampledModel model,
            Anchor anchor,
            List<Mixing> mixings,
            double[] point,
            Anchor.Quadratic quadratic,
            Root root) {
        this.model = model;
        this.anchor = anchor;
        this.mixings = mixings;
        this.point = point;
        this.root = root;
        workspace = model.workspace;
        fixed = model.layout.effects(point, new double[0]);
        factors = model.layout.covariances.factors(model.layout.theta(point));
        matrix = quadratic.matrix();
        cross = quadratic.cross();
        List<LevelMap.Prior> priors = IntStream.range(0, mixings.size())
                .mapToObj(g -> LevelMap.Prior.of(
                        model.groups.get(g), mixings.get(g), model.numbers(point), anchor.firstShares()[g]))
                .toList();
        double[] shifts = new double[model.effectCount()];
        priors.forEach(prior -> prior.addShifts(level -> prior.meanShifts()[level], shifts));
        double[] side = Vectors.sum(quadratic.side(), -1, workspace.pattern.times(matrix, shifts));
        centre = solve(
                Vectors.sum(workspace.random.factorTransposeTimes(factors, side), 1, anchor.release()),
                UnaryOperator.identity());
        for (LevelMap.Prior prior : priors) {
            double[] slope = Vectors.sum(side, -1, curvatureTimes(workspace.random.factorTimes(factors, centre)));
            maps.add(new LevelMap(this, prior, centre, slope, anchor.precisions()));
        }
    }

    /** Null if the anchor gives no distribution at this point. */
    static @Nullable Frame at(SampledModel model, Anchor anchor, double[] point) {
        Frame frame = at(model, anchor, mixings(model, point, Mixing.DEPTH), point);
        // A gross outlier needs larger scales than the t's own probabilities ask for.
        for (double depth = 2 * Mixing.DEPTH;
                frame != null && depth < DEEPEST && frame.maps.stream().anyMatch(LevelMap::wantsLargerScales);
                depth *= 2) {
            frame = at(model, anchor, mixings(model, point, depth), point);
        }
        return frame;
    }

    private static List<Mixing> mixings(SampledModel model, double[] point, double depth) {
        return model.groups.stream()
                .map(levels -> new Mixing(
                        levels.group().distribution(),
                        levels.group().unit(),
                        levels.group().own(model.numbers(point)),
                        levels.width(),
                        depth))
                .toList();
    }

    /** The frame at a point nearby, in which the same draws have a meaning. */
    @Nullable
    Frame movedTo(double[] other) {
        return at(model, anchor, mixings, other);
    }

    private static @Nullable Frame at(SampledModel model, Anchor anchor, List<Mixing> mixings, double[] point) {
        Workers.checkInterrupt();
        Anchor.Quadratic quadratic = anchor.at(model.workspace, model.layout.effects(point, new double[0]));
        Root root = model.root(
                quadratic.matrix(), model.layout.covariances.factors(model.layout.theta(point)), anchor.precisions());
        return root == null ? null : new Frame(model, anchor, mixings, point, quadratic, root);
    }

    /** Z'BZ times whitened effects. */
    double[] curvatureTimes(double[] whitened) {
        return workspace.pattern.times(matrix, whitened);
    }

    /** Solves with H, or with the part of it that a restriction leaves. */
    double[] solve(double[] side, UnaryOperator<double[]> restriction) {
        return root.solve(vector -> model.times(matrix, factors, anchor.precisions(), vector), side, restriction);
    }

    Placed place(Draw draw) {
        Workers.checkInterrupt();
        workspace.random.moveTo(factors);
        double[] spherical = root.times(draw.standard());
        Vectors.add(spherical, 1, centre);
        double logRatio = root.logDeterminant() + Vectors.dot(draw.standard(), draw.standard()) / 2;
        for (int g = 0; g < maps.size(); g++) {
            logRatio += maps.get(g).move(spherical, draw.components()[g]);
        }
        double[] whitened = workspace.random.factorTimes(factors, spherical);
        double[] pull = workspace.random.precisionTimes(spherical);
        for (int g = 0; g < maps.size(); g++) {
            maps.get(g).prior.apply(draw.components()[g], whitened, pull);
        }
        return new Placed(spherical, whitened, pull, logRatio - Vectors.dot(spherical, pull) / 2);
    }

    /** Expands the workspace. The result is negative infinity where the data are impossible. */
    double excess(Placed placed) {
        double excess = workspace.expandRows(fixed, placed.whitened()) + placed.logRatio();
        return Double.isFinite(excess) ? excess : Double.NEGATIVE_INFINITY;
    }

    /** The excess, and sets its gradient in z. */
    double excess(Draw draw, double[] gradient) {
        Placed placed = place(draw);
        double excess = excess(placed);
        double[] inSpherical = sphericalGradient(placed);
        for (int g = maps.size() - 1; g >= 0; g--) {
            maps.get(g).carryBack(inSpherical, draw.components()[g]);
        }
        double[] inStandard = root.transposeTimes(inSpherical);
        for (int j = 0; j < gradient.length; j++) {
            gradient[j] = inStandard[j] + draw.standard()[j];
        }
        return excess;
    }

    /** The logarithm of the probability that the approximation gives to a draw's components. */
    double logChance(Draw draw) {
        return IntStream.range(0, maps.size())
                .mapToDouble(g -> maps.get(g).chances().logOf(draw.components()[g]))
                .sum();
    }

    /** For each coefficient, how fast the centre falls as it rises. */
    double[][] slopes() {
        return Arrays.stream(cross)
                .map(column -> solve(workspace.random.factorTransposeTimes(factors, column), UnaryOperator.identity()))
                .toArray(double[][]::new);
    }

    /**
     * The complete-data score in the packed coefficients at the effects that were expanded last. The effects move along
     * the {@link #slopes}, which leaves its mean as it is and takes out most of its variance.
     */
    double[] coefficientScore(Placed placed, double[][] slopes) {
        double[] score = workspace.fixedProducts(workspace.surface.score());
        workspace.penalty.adjust(score, fixed.coefficients());
        Vectors.add(score, -1, Matrices.multiply(slopes, sphericalGradient(placed)));
        return model.layout.packGradient(score, new double[0], new double[0]);
    }

    private double[] sphericalGradient(Placed placed) {
        double[] gradient = workspace.random.factorTransposeTimes(
                factors, workspace.random.transposeTimes(workspace.surface.score()));
        Vectors.add(gradient, -1, placed.pull());
        return gradient;
    }
}
