package dev.dusky.mcml;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.MarginalLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Extremes;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Progress;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Newton's method on a {@link LocalLikelihood}, with more draws as it nears the maximum. */
final class Ascent {
    private static final Logger LOG = LoggerFactory.getLogger(Ascent.class);

    private static final int MOST_STEPS = 30;
    private static final int FEWEST_DRAWS = 2 * Jackknife.BATCHES;

    /** A small model has more draws than its tolerance needs, up to this many evaluations of a row in each pass. */
    private static final double SMALL_PASS = 2e5;

    /** In standard errors, as are the next two. */
    private static final double LONGEST_STEP = 2;

    /** A step this short is taken without another sample. */
    private static final double LAST_STEP = 0.05;

    private static final double AS_ZERO = 0.1;

    /** The size of a parameter at which a zero is tested for being a saddle. */
    private static final double PROBE = 0.05;

    private final MarginalLikelihood approximation;
    private final ParameterLayout layout;
    private final Workspace workspace;
    private final Elimination elimination;
    private final Chain chain;
    private final boolean[] held;
    private LaplaceLikelihood.State near;
    private double[][] information;

    /**
     * One sample, and the Newton step from it.
     *
     * @param gain in the log-likelihood, from the sample's point to the estimates
     * @param moves vectors whose outer products add up to the covariance of the estimates' Monte Carlo errors
     * @param error the largest such error of any combination of the parameters, over its standard error
     * @param length of the step, in standard errors
     */
    record Step(
            double[] estimates,
            double gain,
            double[][] moves,
            double error,
            double length,
            Frame frame,
            Chain.Draws draws) {}

    /** Where it ended, with the approximation there, the observed information and the parameters that were held. */
    record End(
            Step last,
            LaplaceLikelihood.State near,
            double[][] information,
            boolean[] held,
            int steps,
            Optional<String> failure) {}

    Ascent(
            Workspace workspace,
            MarginalLikelihood approximation,
            Optimum<LaplaceLikelihood.State> start,
            Elimination elimination,
            Chain chain) {
        this.workspace = workspace;
        this.approximation = approximation;
        this.elimination = elimination;
        this.chain = chain;
        layout = approximation.layout();
        near = start.at();
        information = Vectors.copy(near.information());
        held = start.held().clone();
        // A parameter that has run off to where the likelihood is flat has no score to find.
        IntStream.range(0, held.length)
                .forEach(j -> held[j] |=
                        start.at().vanishing() == j || !(Math.abs(start.curvature()[j][j]) > 1e-4 || isScale(j)));
    }

    End run(double tolerance, int mostDraws) {
        int small = (int) Math.min(2048, SMALL_PASS / workspace.design.rowCount());
        int draws = Math.min(mostDraws, Math.max(FEWEST_DRAWS, small / 4));
        double[] point = near.point();
        for (int steps = 1; ; steps++) {
            Step step = step(point, draws, steps);
            LOG.debug(
                    "{} draws, {} accepted: a step of {} with an error of {}",
                    draws,
                    step.draws.accepted(),
                    step.length,
                    step.error);
            boolean isSettled = step.length <= LAST_STEP + 2 * step.error * Math.sqrt(point.length);
            // The error is itself an estimate, so a bare pass is not aimed for.
            int wanted = (int) Math.min(
                    mostDraws,
                    Math.max(Math.max(2 * FEWEST_DRAWS, small), 1.4 * draws * Math.pow(step.error / tolerance, 2)));
            boolean isEnough =
                    draws >= mostDraws || (step.error <= tolerance && draws >= Math.max(2 * FEWEST_DRAWS, small));
            if ((isSettled && isEnough) || steps == MOST_STEPS) {
                Optional<String> failure = step.draws.accepted() < 0.2
                        ? Optional.of("the sampler of the effects hardly moves")
                        : !isSettled
                                ? Optional.of("it was still moving after " + MOST_STEPS + " samples")
                                : step.error > tolerance
                                        ? Optional.of(String.format(
                                                Locale.ROOT,
                                                "with %d draws the Monte Carlo error is still %.2g standard"
                                                        + " errors; raise max-draws",
                                                draws,
                                                step.error))
                                        : Optional.empty();
                return new End(step, near, information, held, steps, failure);
            }
            draws = step.length > 1 + 3 * step.error ? draws : Math.max(draws, Math.min(wanted, 16 * draws));
            point = step.estimates;
        }
    }

    private Step step(double[] point, int count, int number) {
        LaplaceLikelihood.State there =
                Arrays.equals(point, near.point()) ? near : approximation.evaluate(point, near, true);
        near = there == null ? near : there;
        Function<double[], @Nullable Frame> frames = at -> Frame.at(elimination, layout, near, at);
        Frame frame = Optional.ofNullable(frames.apply(point)).orElseThrow(this::undefined);
        int[] free = IntStream.range(0, point.length).filter(j -> !held[j]).toArray();
        int coefficients = (int) Arrays.stream(free)
                .filter(j -> j < workspace.fixed.columns().length)
                .count();
        String task = "mcml, sample " + number + " of " + count + " draws";
        Progress progress = workspace.settings.progress();
        Chain.Draws draws = chain.draw(frame, 1, count, draw -> progress.report(task, 0.3 * draw / count));
        AtomicInteger passes = new AtomicInteger();
        LocalLikelihood local = new LocalLikelihood(
                frames,
                point,
                frame,
                draws,
                () -> progress.report(
                        task,
                        Math.min(
                                1,
                                0.3
                                        + 0.7
                                                * passes.incrementAndGet()
                                                / (1 + LocalLikelihood.passes(free.length, coefficients)))));
        Optional<double[]> escape = escape(point, local);
        if (escape.isPresent()) {
            return new Step(escape.get(), 0, new double[0][], 0, LONGEST_STEP, frame, draws);
        }
        double[][] root = root(free);
        double[][] directions = directions(root, free, point.length);
        LocalLikelihood.Expansion expansion = local.expand(
                        directions, coefficients, Math.min(count, Math.max(FEWEST_DRAWS, count / 4)))
                .orElseThrow(this::undefined);
        Matrices.place(information, free, Matrices.congruence(root, expansion.information()));
        return newton(point, directions, expansion, frame, draws);
    }

    private Step newton(
            double[] point,
            double[][] directions,
            LocalLikelihood.Expansion expansion,
            Frame frame,
            Chain.Draws draws) {
        // Where the likelihood is not concave, its curvature gives only the scale of a step.
        Matrices.Eigen eigen = Matrices.eigen(expansion.information());
        double[][] axes = Vectors.copy(eigen.vectors());
        IntStream.range(0, axes.length)
                .forEach(k -> Vectors.scale(axes[k], 1 / Math.sqrt(Math.max(0.05, Math.abs(eigen.values()[k])))));
        double[] score = Matrices.multiply(axes, expansion.score());
        double[][] errors = Matrices.outer(expansion.deviations(), axes);
        double[][] toPoint = Matrices.multiply(axes, directions);
        double length = Math.sqrt(Vectors.dot(score, score));
        double[] estimates = point.clone();
        for (int k = 0; k < axes.length; k++) {
            Vectors.add(estimates, Math.min(1, LONGEST_STEP / length) * score[k], toPoint[k]);
        }
        double[][] moves = Matrices.multiply(errors, toPoint);
        double error = IntStream.range(0, axes.length)
                .mapToDouble(k -> Math.sqrt(Arrays.stream(errors)
                        .mapToDouble(row -> row[k] * row[k])
                        .sum()))
                .max()
                .orElse(0);
        for (int j = 0; j < estimates.length; j++) {
            double bound = layout.parameters().get(j).lowerBound();
            boolean isZero = isScale(j)
                    && Math.abs(estimates[j]) < 0.25 * Math.abs(point[j])
                    && Math.abs(estimates[j]) * Math.sqrt(1 + Math.abs(information[j][j])) < AS_ZERO;
            if (!held[j] && (isZero || estimates[j] < bound)) {
                estimates[j] = isZero ? 0 : bound;
                held[j] = true;
                length = Math.max(length, 1);
            }
        }
        return new Step(estimates, Vectors.dot(score, score) / 2, moves, error, length, frame, draws);
    }

    /** A point just off a zero or a bound at which the likelihood is higher. That parameter is then free again. */
    private Optional<double[]> escape(double[] point, LocalLikelihood local) {
        for (int j = 0; j < point.length; j++) {
            double[] step = new double[point.length];
            step[j] = PROBE;
            if (held[j]
                    && (point[j] == 0 || point[j] == layout.parameters().get(j).lowerBound())
                    && local.isHigherAt(step)) {
                held[j] = false;
                return Optional.of(Vectors.sum(point, 2, step));
            }
        }
        return Optional.empty();
    }

    /**
     * A lower triangular root of the working information on the free parameters, with a standard error of at most 1.
     */
    private double[][] root(int[] free) {
        double[][] ridged = Matrices.sum(Matrices.select(near.information(), free), 1, Matrices.identity(free.length));
        return Optional.ofNullable(Matrices.lowerFactor(ridged)).orElseThrow(this::undefined);
    }

    /** The rows of the root's inverse, each as a whole point. */
    private static double[][] directions(double[][] root, int[] free, int size) {
        double[][] directions = new double[free.length][size];
        for (int i = 0; i < free.length; i++) {
            directions[i][free[i]] = 1;
            for (int k = 0; k < i; k++) {
                Vectors.add(directions[i], -root[i][k], directions[k]);
            }
            Vectors.scale(directions[i], 1 / root[i][i]);
        }
        return directions;
    }

    private boolean isScale(int parameter) {
        return layout.parameters().get(parameter).role() == Parameter.Role.SCALE;
    }

    private InputException undefined() {
        return new InputException(
                Code.NOT_ESTIMABLE,
                "The likelihood cannot be sampled: "
                        + (Extremes.linkHasEdge(workspace)
                                ? "the effects reach the edge of the range of the " + workspace.design.link()
                                        + " link. Choose a link that has no edge, or the method ep."
                                : "it is undefined next to the estimates. Simplify the model."));
    }
}
