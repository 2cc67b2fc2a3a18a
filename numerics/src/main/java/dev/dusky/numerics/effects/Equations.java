package dev.dusky.numerics.effects;

import dev.dusky.design.Design;
import dev.dusky.internal.arrays.ColumnMatrix;
import dev.dusky.internal.survival.Baseline;
import dev.dusky.internal.survival.HazardLikelihood;
import dev.dusky.numerics.linear.Factorisation;
import dev.dusky.numerics.linear.MinimumDegree;
import dev.dusky.numerics.linear.SchurCholesky;
import dev.dusky.numerics.linear.SparseCholesky;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.spi.JointLikelihood;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.function.IntFunction;

/** The pattern of a design's H, and the way to solve on it. */
public record Equations(BlockPattern pattern, Factorisation factorisation) {
    /** Up to so many frailties the dense curvature, which is exact, is worth its time. */
    private static final int MOST_DENSE_FRAILTIES = 2000;
    /** So many knots are used whatever they cost. */
    private static final int FEWEST_KNOTS = 1000;
    /** More are used while a factorisation takes no more multiply-adds than a dense one of order 2,000. */
    private static final double AFFORDABLE = 1.4e9;

    private static final int GROWTH = 4;
    /** Knots that are coarser than this give way to the dense curvature, if there is room for it. */
    private static final double COARSE = 0.01;

    /** A bordered pattern, with its order of elimination. */
    private record Plan(BlockPattern pattern, Border border, int[] order) {
        static Plan of(RandomDesign random, BlockPattern plain, Baseline baseline) {
            BlockPattern pattern = new BlockPattern(plain, baseline);
            int size = random.columnCount() + baseline.knotCount();
            // A level's own block lists each link twice; the mirror image becomes a loop, which is ignored.
            int[] lower = new int[pattern.size()];
            Arrays.setAll(lower, entry -> Math.min(pattern.rows[entry], pattern.columns[entry]));
            return new Plan(
                    pattern,
                    pattern.border().orElseThrow(),
                    MinimumDegree.order(size, pattern.rows, lower, unknown -> false));
        }

        double cost() {
            return SparseCholesky.predictedCost(pattern.rows, pattern.columns, order);
        }
    }

    /** The fixed columns must have full rank. */
    public static Equations of(
            Design design, ColumnMatrix fixedColumns, RandomDesign random, Settings settings, Workers workers) {
        Likelihood likelihood = design.likelihood();
        if (likelihood instanceof HazardLikelihood hazard && needsKnots(random, settings)) {
            double[] typical = PilotFit.predictor(hazard, design.offset(), fixedColumns.arrays());
            BlockPattern plain = new BlockPattern(random, false);
            Plan plan = plan(knots -> Plan.of(random, plain, hazard.baseline(knots, typical)), settings);
            if (settings.get(HazardLikelihood.KNOTS) > 0
                    || random.columnCount() > BlockPattern.MOST_COUPLED_EFFECTS
                    || plan.border.baseline.coarseness() < COARSE) {
                SparseCholesky whole = new SparseCholesky(plan.pattern.rows, plan.pattern.columns, plan.order, workers);
                return new Equations(
                        plan.pattern, new SchurCholesky(whole, plan.order.length, plan.border::logDeterminant));
            }
        }
        BlockPattern pattern =
                new BlockPattern(random, likelihood instanceof JointLikelihood, GroupLayout.links(design));
        return new Equations(pattern, SolverChoice.choose(random, pattern, settings, workers));
    }

    private static boolean needsKnots(RandomDesign random, Settings settings) {
        String solver = settings.get(SolverChoice.OPTION);
        if (solver.equals("iterative")) {
            throw SolverChoice.cannotIterate();
        }
        int most = solver.equals("direct") ? BlockPattern.MOST_COUPLED_EFFECTS : MOST_DENSE_FRAILTIES;
        // A kernel's precision changes with its shape, which the bordered equations do not follow.
        return random.kernels.isEmpty() && random.columnCount() > (settings.get(HazardLikelihood.KNOTS) > 0 ? 0 : most);
    }

    private static Plan plan(IntFunction<Plan> withKnots, Settings settings) {
        int wanted = settings.get(HazardLikelihood.KNOTS);
        if (wanted > 0 || settings.get(SolverChoice.OPTION).equals("direct")) {
            return withKnots.apply(wanted > 0 ? wanted : Integer.MAX_VALUE);
        }
        Plan plan = withKnots.apply(FEWEST_KNOTS);
        double limit = Math.max(AFFORDABLE, 2 * plan.cost());
        while (!plan.border.baseline.isExact()) {
            Plan finer = withKnots.apply(GROWTH * plan.border.baseline.knotCount());
            if (finer.cost() > limit || finer.order.length == plan.order.length) {
                break;
            }
            plan = finer;
        }
        return plan;
    }
}
