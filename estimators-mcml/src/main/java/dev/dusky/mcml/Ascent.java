package dev.dusky.mcml;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Newton's method on a {@link LocalLikelihood}, with more draws as it nears the maximum. */
final class Ascent {
    /** The least in a sample that the estimates come from. */
    static final int FEWEST_FINAL_DRAWS = 128;

    private static final Logger LOG = LoggerFactory.getLogger(Ascent.class);
    private static final int MOST_STEPS = 40;
    private static final int FEWEST_DRAWS = 32;
    private static final int MOST_DOUBTS = 2;

    /** A chain's error is stated well only if it is this many times as long as its memory. */
    private static final int MEMORIES = 40;

    /** A small model has more draws than its tolerance needs, up to this many evaluations of a row in each pass. */
    private static final double SMALL_PASS = 1.5e5;

    /** In standard errors, as are the next two. It grows while steps gain what they promised. */
    private static final double FIRST_REACH = 3;

    /** The approximation's error, and with it the first step, grows with the root of the number of effects. */
    private static final double REACH_OF_EFFECT = 0.1;

    /** The last step is taken without another sample. Its error is of second order, so it may exceed the tolerance. */
    private static final double LAST_STEP = 0.05;

    private static final double AS_ZERO = 0.3;

    /** A longer step is first tried on the sample at hand. */
    private static final double SAFE = 0.3;

    /** The sizes of a parameter at which a zero is tested for being a saddle. */
    private static final List<Double> PROBES = List.of(0.1, 0.02, 0.004);

    private final SampledModel model;
    private final Chain chain;
    private final Metric metric;
    private final boolean[] held;
    private final double[][] information;
    private double[] point;
    private Anchor anchor;
    private double[] previous;

    private double reach;

    private int steps;

    /**
     * Where it ended.
     *
     * @param frame with the sample, that of the last step
     * @param information the observed one
     */
    record End(
            double[] estimates,
            NewtonStep last,
            Frame frame,
            Sample sample,
            double[][] information,
            boolean[] held,
            int steps,
            Optional<String> failure) {
        /** In the log-likelihood, from the frame's point to the estimates. */
        double gain() {
            return failure.isPresent() && last.length() > 1 ? 0 : last.length() * last.length() / 2;
        }

        double gainError() {
            return last.error() * Math.hypot(Math.min(1, last.length()), last.error());
        }
    }

    Ascent(SampledModel model, Start start, Chain chain) {
        this.model = model;
        this.chain = chain;
        point = start.point();
        held = start.held().clone();
        anchor = Anchor.of(model, start.near());
        metric = new Metric(start.near().information(), point.length);
        information = new double[point.length][point.length];
        previous = new double[point.length];
        reach = Math.max(FIRST_REACH, REACH_OF_EFFECT * Math.sqrt(model.effectCount()));
    }

    /** It may be run again, to a smaller tolerance. */
    End run(double tolerance, int mostDraws) {
        int small = (int) Math.min(2048, SMALL_PASS / model.workspace.design.rowCount());
        int draws = Math.min(mostDraws, Math.max(FEWEST_DRAWS, small / 8));
        int floor = 0;
        int doubts = 0;
        for (int taken = 1; ; taken++) {
            Frame frame = frame();
            String task = "mcml, sample " + ++steps;
            int count = draws;
            Sample sample = chain.draw(
                    frame, 1, count, draw -> model.workspace.settings.progress().report(task, 0.4 * draw / count));
            int[] free = IntStream.range(0, point.length).filter(j -> !held[j]).toArray();
            LocalLikelihood local = local(frame, sample, free, task);
            NewtonStep step = step(local, free, sample);
            boolean isSettled = advance(step, local, few(sample))
                    && !escapes(local, sample.count())
                    && step.length() <= Math.sqrt(LAST_STEP * tolerance) + 2 * step.error() * Math.sqrt(point.length);
            LOG.debug(
                    "{} draws, {} accepted, memory {}: a step of {} with an error of {}, to {}",
                    draws,
                    sample.accepted(),
                    step.memory(),
                    step.length(),
                    step.error(),
                    point);
            double least = Math.max(Math.max(FEWEST_FINAL_DRAWS, small), MEMORIES * step.memory());
            // Noise can make the information look singular, and a true singularity stays.
            if (isSettled && draws >= least && !isDefinite(free) && doubts++ < MOST_DOUBTS) {
                floor = 3 * draws;
            }
            least = Math.max(least, floor);
            boolean isEnough = step.error() <= tolerance && draws >= least;
            if ((isSettled && (isEnough || draws >= mostDraws)) || taken == MOST_STEPS) {
                return new End(
                        step.length() > 1 ? frame.point : point,
                        step,
                        frame,
                        sample,
                        Vectors.copy(information),
                        held.clone(),
                        steps,
                        failure(sample, step, isSettled, tolerance));
            }
            // The error is itself an estimate, so a bare pass is not aimed for.
            double wanted = Math.max(
                    Math.max(least, 1.3 * MEMORIES * step.memory()),
                    1.4 * draws * Math.pow(step.error() / tolerance, 2));
            if (step.length() <= 1 + 3 * step.error() && !isEnough) {
                // A large sample is wasted unless a middling one has first brought the point near.
                draws = (int) Math.min(
                        mostDraws, Math.max(draws, wanted > 6.0 * draws ? Math.min(16.0 * draws, wanted / 3) : wanted));
            }
            anchor = Anchor.of(frame, sample);
        }
    }

    private boolean isDefinite(int[] free) {
        return free.length == 0 || Matrices.lowerFactor(Matrices.select(information, free)) != null;
    }

    private static Optional<String> failure(Sample sample, NewtonStep step, boolean isSettled, double tolerance) {
        if (sample.accepted() < 0.2 || sample.count() < MEMORIES / 4.0 * step.memory()) {
            return Optional.of("the sampler of the effects hardly moves");
        }
        if (!isSettled) {
            return Optional.of("it was still moving after " + MOST_STEPS + " samples");
        }
        return step.error() <= tolerance
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "with %d draws the Monte Carlo error is still %.2g standard errors; give mcml a larger"
                                + " max-draws or tolerance",
                        sample.count(),
                        step.error()));
    }

    /** At the present point or, if the anchor gives no distribution so far from its own, part of the way back. */
    private Frame frame() {
        for (int halving = 0; halving < 10; halving++) {
            Frame frame = Frame.at(model, anchor, point);
            if (frame != null) {
                return frame;
            }
            Vectors.scale(previous, 0.5);
            point = Vectors.sum(point, -1, previous);
        }
        throw model.undefined();
    }

    private LocalLikelihood local(Frame frame, Sample sample, int[] free, String task) {
        double work = LocalLikelihood.work(free.length, coefficients(free), sample.count(), few(sample));
        AtomicLong done = new AtomicLong();
        return new LocalLikelihood(
                frame,
                sample,
                count -> model.workspace
                        .settings
                        .progress()
                        .report(task, Math.min(1, 0.4 + 0.6 * (double) done.addAndGet(count) / work)));
    }

    private int coefficients(int[] free) {
        return (int)
                Arrays.stream(free).filter(j -> j < model.coefficientCount()).count();
    }

    private static int few(Sample sample) {
        return Math.min(sample.count(), Math.max(FEWEST_DRAWS, sample.count() / 2));
    }

    private NewtonStep step(LocalLikelihood local, int[] free, Sample sample) {
        double[][] root = metric.root(free);
        double[][] directions = metric.directions(root, free);
        LocalLikelihood.Expansion expansion =
                local.expand(directions, coefficients(free), few(sample)).orElseThrow(model::undefined);
        Matrices.place(information, free, Matrices.congruence(root, expansion.information()));
        metric.learn(free, root, expansion.information());
        return NewtonStep.of(expansion, directions, point.length);
    }

    /** Takes as much of a step as is safe. False unless that is all of it, and no parameter has come to be held. */
    private boolean advance(NewtonStep step, LocalLikelihood local, int draws) {
        NewtonStep.Move move = step.within(reach);
        while (move.length() > SAFE
                && !(local.gain(move.change(), draws).mean() > 0.1 * move.gain() - 2 * step.error() * move.length())) {
            reach = move.length() / 2;
            move = step.within(reach);
        }
        reach = Math.max(reach, 2 * move.length());
        double[] next = Vectors.sum(point, 1, move.change());
        boolean isFree = move.isWhole();
        for (int j = 0; j < next.length; j++) {
            double bound = model.parameters.get(j).lowerBound();
            if (!held[j] && (next[j] < bound || vanishes(j, next, local, draws))) {
                next[j] = next[j] < bound ? bound : 0;
                held[j] = true;
                isFree = false;
            }
        }
        for (int j : model.idleTails(next)) {
            isFree &= held[j];
            next[j] = 0;
            held[j] = true;
        }
        previous = Vectors.sum(next, -1, point);
        point = next;
        return isFree;
    }

    /** Whether a scale is heading for zero, is near it, and is no better than zero. */
    private boolean vanishes(int parameter, double[] next, LocalLikelihood local, int draws) {
        if (model.parameters.get(parameter).role() != Parameter.Role.SCALE
                || Math.abs(next[parameter]) > 0.7 * Math.abs(point[parameter])
                || Math.abs(next[parameter]) * Math.sqrt(1 + Math.abs(information[parameter][parameter])) > AS_ZERO) {
            return false;
        }
        double[] step = Vectors.sum(next, -1, point);
        double kept = local.gain(step, draws).mean();
        step[parameter] = -point[parameter];
        return local.gain(step, draws).mean() > kept - 1e-4;
    }

    /** Frees a parameter if the likelihood is higher just off its zero or bound, and moves it there. */
    private boolean escapes(LocalLikelihood local, int draws) {
        for (int j = 0; j < point.length; j++) {
            for (double probe : held[j]
                            && (point[j] == 0
                                    || point[j] == model.parameters.get(j).lowerBound())
                    ? PROBES
                    : List.<Double>of()) {
                double[] step = new double[point.length];
                step[j] = probe;
                ChainMean gain = local.gain(step, draws);
                if (gain.mean() > 2e-4 + 3 * gain.error()) {
                    held[j] = false;
                    point[j] += 1.5 * probe;
                    return true;
                }
            }
        }
        return false;
    }
}
