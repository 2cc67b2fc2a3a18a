package dev.dusky.mcml;

import dev.dusky.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.random.RandomGenerator;

/**
 * Hamiltonian Monte Carlo for a frame's approximation times its ratio to the joint density, raised to a power. The
 * normal part moves exactly, as a rotation, and only the excess needs steps (Shahbaba, Lan, Johnson and Neal 2014). A
 * quarter turn gives a draw that is nearly independent of the last.
 */
final class Chain {
    private static final int LEAST_WARM_UP = 16;
    private static final int MOST_WARM_UP = 200;
    private static final int MOST_STEPS = 200;

    /** The share of the proposals that are to be rejected. */
    private static final double REJECTED = 0.2;

    private final RandomGenerator random;
    private double[] position;
    private double steps = 3;

    Chain(int size, RandomGenerator random) {
        this.random = random;
        // From the very centre every path gains or loses in proportion to the dimension, so a start is a typical draw.
        position = standardNormal(size);
    }

    /** An independent draw from a frame's approximation. */
    Draw approximate(Frame frame) {
        return new Draw(standardNormal(position.length), components(frame));
    }

    /** Goes on from where it was, after a warm-up that tunes the number of steps. */
    Sample draw(Frame frame, double power, int count, IntConsumer done) {
        State state = state(frame, new Draw(position.clone(), components(frame)));
        for (int shrink = 0; shrink < 60 && !Double.isFinite(state.excess); shrink++) {
            Vectors.scale(position, 0.7);
            state = state(frame, new Draw(position.clone(), components(frame)));
        }
        int length = Math.max(LEAST_WARM_UP, Math.min(MOST_WARM_UP, count / 8));
        double moved = 0;
        for (int tuning = 0; moved < 0.6 * length && tuning < 4 * length; tuning++) {
            state = move(frame, state, power);
            moved += state.acceptance;
            steps = Math.max(
                    1.5, Math.min(MOST_STEPS, steps * Math.exp((1 - state.acceptance - REJECTED) * 4 / (4 + moved))));
        }
        List<Draw.Stored> draws = new ArrayList<>();
        double[] mean = new double[position.length];
        double accepted = 0;
        for (int draw = 0; draw < count; draw++) {
            state = move(frame, state, power);
            accepted += state.acceptance;
            draws.add(state.draw.stored());
            Vectors.add(mean, power / count, state.gradient);
            done.accept(draw);
        }
        position = state.draw.standard().clone();
        return new Sample(draws, mean, accepted / count);
    }

    /** A draw with its excess and that one's gradient, and the chance that the proposal before it had. */
    private record State(Draw draw, double excess, double[] gradient, double acceptance) {}

    private static State state(Frame frame, Draw draw) {
        double[] gradient = new double[draw.standard().length];
        return new State(draw, frame.excess(draw, gradient), gradient, 1);
    }

    private State move(Frame frame, State from, double power) {
        Draw draw = from.draw;
        for (int group = 0; group < frame.maps.size(); group++) {
            draw = ComponentMove.of(frame, group, draw, power, random);
        }
        return turn(frame, frame.maps.isEmpty() ? from : state(frame, draw), power);
    }

    private State turn(Frame frame, State from, double power) {
        // Varied steps get past the walls of a density where one length would stick.
        int count = (int) Math.ceil(steps * random.nextDouble(0.6, 1.4));
        double step = Math.PI / 2 * random.nextDouble(0.8, 1.2) / count;
        double cosine = Math.cos(step);
        double sine = Math.sin(step);
        double[] at = from.draw.standard().clone();
        Draw proposed = from.draw.with(at);
        double[] slope = from.gradient.clone();
        double[] momentum = standardNormal(at.length);
        double before = power * from.excess - (Vectors.dot(at, at) + Vectors.dot(momentum, momentum)) / 2;
        double reached = from.excess;
        for (int leap = 0; leap < count && Double.isFinite(reached); leap++) {
            for (int j = 0; j < at.length; j++) {
                double kicked = momentum[j] + power * step / 2 * slope[j];
                momentum[j] = cosine * kicked - sine * at[j];
                at[j] = cosine * at[j] + sine * kicked;
            }
            reached = frame.excess(proposed, slope);
            Vectors.add(momentum, power * step / 2, slope);
        }
        double gain = power * reached - (Vectors.dot(at, at) + Vectors.dot(momentum, momentum)) / 2 - before;
        double acceptance = Double.isNaN(gain) ? 0 : Math.min(1, Math.exp(gain));
        return random.nextDouble() < acceptance
                ? new State(proposed, reached, slope, acceptance)
                : new State(from.draw, from.excess, from.gradient, acceptance);
    }

    private int[][] components(Frame frame) {
        return frame.maps.stream().map(map -> map.chances().draw(random)).toArray(int[][]::new);
    }

    private double[] standardNormal(int size) {
        double[] draw = new double[size];
        for (int j = 0; j < size; j++) {
            draw[j] = random.nextGaussian();
        }
        return draw;
    }
}
