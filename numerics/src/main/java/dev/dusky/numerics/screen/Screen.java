package dev.dusky.numerics.screen;

import dev.dusky.fit.Estimate;
import dev.dusky.formula.FixedColumns;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.effects.KernelLevels;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.FixedBasis;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.normal.LinearMixedModel;
import dev.dusky.numerics.search.MaximumSearch;
import dev.dusky.numerics.search.Sketch;
import dev.dusky.numerics.search.TermDoubt;
import dev.dusky.numerics.search.TermDoubt.Sign;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Looks at the working model of a maximum for signs of another, at less than the cost of one evaluation. A variance
 * that many levels inform has one peak, unless a few parts of the data disagree with the rest: by about as many squared
 * standard errors as there are levels.
 *
 * @param covariance of the effects given the data, on the block pattern
 * @param scale the multiplier of all variances in the working model
 * @param restricted whether the criterion integrates out the fixed effects
 */
public record Screen(
        WorkingModel model,
        WorkingModel.Solution solution,
        CovarianceParameters covariances,
        double[] theta,
        double[] covariance,
        double scale,
        boolean restricted) {
    /** With fewer effective levels than this, chance alone can make a second peak. */
    private static final double FEW_LEVELS = 9;

    /** A covariance matrix can turn towards any one level, and needs more of them. */
    private static final double FEW_FOR_A_MATRIX = 17;

    /** A second peak needs a covariate that varies mostly between levels; a third is well short of that. */
    private static final double MOSTLY_BETWEEN = 1.0 / 3;

    /** The product of a variance and the greatest information at which effects are as good as none. */
    private static final double AS_NONE = 0.03;

    /** In residual standard deviations. */
    private static final double AS_FIXED = 1e3;

    /** At a state of a linear mixed model. */
    public static Screen of(LinearMixedModel likelihood, LinearMixedModel.State state) {
        return new Screen(
                likelihood.model(),
                state.solution(),
                likelihood.covariances(),
                state.point(),
                state.covariance(),
                state.scale(),
                likelihood.isRestricted());
    }

    /** The size, relative to the scale, at which a linear model's effects are as good as fixed. */
    public double sizeAsFixed() {
        return AS_FIXED * covariances.unit();
    }

    /** The working model's estimates. */
    public Sketch sketch() {
        return sketch(model.effects(solution));
    }

    /**
     * The signs for each term.
     *
     * @param high the size at which the method can take effects to be as good as fixed
     * @param freeScale whether a family's own parameter takes up what the effects leave
     * @param irregular whether the likelihood itself gives reason to doubt every term
     */
    public List<TermDoubt> doubts(double high, boolean freeScale, boolean irregular) {
        Workspace workspace = model.workspace;
        TermMatrices factors = covariances.factors(theta);
        model.factor(factors);
        int rows = workspace.design.rowCount();
        // With an effect for each row, the residual variance competes with the terms and may be zero.
        boolean weak = irregular || (freeScale && workspace.random.columnCount() + workspace.fixed.size() >= rows);
        double[] score = model.residualScore(solution, factors);
        Examination examination = new Examination(
                factors,
                workspace.random.factorTimes(factors, solution.spherical()),
                score,
                new LevelMeans(workspace),
                new SlopeComparison(model, solution, factors, score, scale),
                new BitSet(),
                new DoubleSummaryStatistics(),
                new VarianceScan.Residual(
                        scale,
                        freeScale ? rows - (restricted ? workspace.fixed.size() : 0) : Double.POSITIVE_INFINITY,
                        restricted));
        List<TermDoubt> doubts = new ArrayList<>();
        for (int t = 0; t < factors.termCount(); t++) {
            doubts.add(examine(t, examination, high, weak));
        }
        boolean differJointly = slopesDifferJointly(examination);
        for (int t = 0; t < factors.termCount(); t++) {
            KernelLevels kernel = workspace.random.terms().get(t).kernel;
            if (kernel != null) {
                doubts.set(t, new ShapeScan(this, examination.residual, doubts.get(t), kernel.covariance).run());
            }
        }
        return differJointly
                ? doubts.stream()
                        .map(term -> term.with(Sign.SLOPES_DIFFER_JOINTLY))
                        .toList()
                : doubts;
    }

    /**
     * A covariate may follow a random slope and intercept at once, or two crossed factors, and no one axis shows it.
     */
    private boolean slopesDifferJointly(Examination at) {
        if (at.levels.getCount() == 0
                || at.factors.list().stream().mapToInt(factor -> factor.length).sum() == 1) {
            return false;
        }
        List<LevelMeans.Means> fits = at.means.jointly(at.columns);
        // The test does not say which term is in conflict. Where climbs are dear, it must outweigh the largest.
        boolean cheap = MaximumSearch.canAfford(model.workspace.system.work(theta.length));
        return fits.stream().anyMatch(fit -> fit.between() > MOSTLY_BETWEEN)
                && at.slopes.differ(fits, cheap ? at.levels.getMin() : at.levels.getMax());
    }

    /** The same, with other effects. */
    public Sketch sketch(Effects effects) {
        FixedBasis basis = model.workspace.fixed;
        double[] estimates = Matrices.multiply(basis.toUser(), effects.fixed(basis));
        double[][] fixedCovariance =
                Matrices.congruence(basis.toUser(), solution.fixedCholesky().inverse());
        List<MatrixColumn> columns = FixedColumns.of(model.workspace.design);
        int first = basis.locations().length;
        return new Sketch(
                IntStream.range(first, estimates.length)
                        .filter(j -> !columns.get(j - first).isConstant())
                        .mapToObj(j -> new Estimate(
                                basis.names().get(j),
                                estimates[j],
                                OptionalDouble.of(Math.sqrt(scale * fixedCovariance[j][j]))))
                        .toList(),
                covariances.factors(theta).list().stream()
                        .map(factor -> Matrices.scale(Matrices.outer(factor, factor), scale))
                        .toList());
    }

    /** What the terms share. The compared columns of X and the informative levels are gathered over their axes. */
    private record Examination(
            TermMatrices factors,
            double[] effects,
            double[] score,
            LevelMeans means,
            SlopeComparison slopes,
            BitSet columns,
            DoubleSummaryStatistics levels,
            VarianceScan.Residual residual) {}

    private TermDoubt examine(int t, Examination at, double high, boolean weak) {
        TermBlock term = model.workspace.random.terms().get(t);
        Set<Sign> signs = weak || term.precision != null || isRich(term.term.covariance())
                ? EnumSet.of(Sign.WEAK)
                : EnumSet.noneOf(Sign.class);
        if (covariances.isSingular(theta, t)) {
            signs.add(Sign.SINGULAR);
        }
        if (term.term.covariance().deficiency() > 0) {
            signs.add(Sign.REDUCED_RANK);
        }
        double[][] matrix = Matrices.outer(at.factors.get(t), at.factors.get(t));
        Matrices.Eigen axes =
                term.width == 1 ? new Matrices.Eigen(matrix[0], new double[][] {{1}}) : Matrices.eigen(matrix);
        List<Double> peaks = new ArrayList<>();
        double greatest = Double.MIN_NORMAL;
        double typical = Double.MIN_NORMAL;
        for (int a = 0; a < term.width; a++) {
            Axis axis = Axis.of(model, t, axes.vectors()[a], Math.max(0, axes.values()[a]));
            double largest = Arrays.stream(axis.information()).max().orElseThrow();
            double mean = Vectors.mean(axis.information());
            if (!(mean > 0)) {
                continue;
            }
            greatest = Math.max(greatest, largest);
            typical += mean / term.width;
            double levels = informativeLevels(axis);
            if (!(effectiveLevels(t, axis) >= FEW_LEVELS) || (term.width > 1 && levels < FEW_FOR_A_MATRIX)) {
                signs.add(Sign.WEAK);
            }
            at.levels.accept(levels);
            Arrays.stream(axis.columns()).forEach(at.columns::set);
            if (at.slopes.differ(at.means.along(t, axis), levels)) {
                signs.add(Sign.SLOPES_DIFFER);
            }
            List<Double> found = term.precision != null
                    ? List.of()
                    : new VarianceScan(model, axis, at.effects, at.score, at.residual).peaks(AS_NONE / largest, mean);
            if (found.size() > 1) {
                signs.add(Sign.SECOND_PEAK);
                found.stream().filter(variance -> variance > 0).forEach(variance -> peaks.add(Math.sqrt(variance)));
            }
        }
        double size = covariances.size(theta, t);
        double low = Math.min(Math.sqrt(AS_NONE / greatest), 1e-2 * high);
        return new TermDoubt(
                term.term.predictor().qualify(term.term.group()),
                covariances.first(t),
                term.term.covariance().parameters(),
                point -> covariances.size(point, t),
                new TermDoubt.Range(
                        low, Math.min(Math.max(size, Math.sqrt(2 / typical)), high / 3), Math.max(high, 4 * size)),
                peaks.stream().distinct().limit(4).toList(),
                signs,
                TermDoubt.Shapes.NONE);
    }

    /** With several variances and several correlations, a smaller variance can trade for a stronger correlation. */
    private static boolean isRich(TermCovariance structure) {
        long scales = structure.parameters().stream()
                .filter(parameter -> parameter.role() == Parameter.Role.SCALE)
                .count();
        return scales > 1 && structure.parameters().size() - scales > 1;
    }

    /** How many equal levels would tell as much about the variance as these unequal ones. */
    private static double informativeLevels(Axis axis) {
        double sum = 0;
        double squares = 0;
        for (double information : axis.information()) {
            double weight = information > 0 ? 1 / (axis.variance() + 1 / information) : 0;
            sum += weight;
            squares += weight * weight;
        }
        return sum * sum / squares;
    }

    /** The sum over levels of the share of an effect's variance that the data remove. */
    private double effectiveLevels(int t, Axis axis) {
        double[] left = model.workspace.pattern.levelForms(covariance, t, axis.direction());
        return axis.variance() > 0 ? left.length * (1 - Vectors.mean(left) / axis.variance()) : 0;
    }
}
