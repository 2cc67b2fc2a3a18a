package dev.dusky.mcml;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.random.RandomGenerator;

/**
 * Hamiltonian Monte Carlo for a standard normal density times exp(power * excess). The normal part moves exactly, as a
 * rotation, and only the excess needs steps (Shahbaba, Lan, Johnson and Neal 2014). A quarter turn gives a draw that is
 * nearly independent of the last.
 */
final class Chain {
    private static final int WARM_UP = 24;
    private static final int MOST_STEPS = 200;

    /** The mean loss of log-density along a path at which about four in five are accepted. */
    private static final double LOSS = 0.25;

    private final RandomGenerator random;
    private double[] position;
    private double[] gradient;
    private double excess;
    private double steps = 3;

    /**
     * Some consecutive draws.
     *
     * @param mean of z, estimated with the gradient as a control variate
     * @param accepted the share of the proposals that were
     */
    record Draws(List<float[]> positions, double[] mean, double accepted) {
        int count() {
            return positions.size();
        }

        double[] get(int draw) {
            float[] stored = positions.get(draw);
            double[] position = new double[stored.length];
            for (int j = 0; j < position.length; j++) {
                position[j] = stored[j];
            }
            return position;
        }
    }

    Chain(int size, RandomGenerator random) {
        this.random = random;
        position = new double[size];
        gradient = new double[size];
    }

    double[] standardNormal() {
        double[] draw = new double[position.length];
        for (int j = 0; j < draw.length; j++) {
            draw[j] = random.nextGaussian();
        }
        return draw;
    }

    /** Goes on from where it was, after a warm-up that tunes the number of steps. */
    Draws draw(Frame frame, double power, int count, IntConsumer done) {
        // From the very centre every path gains or loses in proportion to the dimension, so a start is a typical draw.
        double[] start = Vectors.dot(position, position) == 0 ? standardNormal() : position;
        excess = frame.excess(start, gradient);
        for (int shrink = 0; shrink < 60 && !Double.isFinite(excess); shrink++) {
            Vectors.scale(start, 0.7);
            excess = frame.excess(start, gradient);
        }
        position = start;
        for (int tuning = 0; tuning < WARM_UP; tuning++) {
            double miss = 1 - Math.min(1, Math.exp(move(frame, power)));
            steps = Math.max(1.5, Math.min(MOST_STEPS, steps * Math.exp((miss - LOSS) * 4 / (4 + tuning))));
        }
        List<float[]> positions = new ArrayList<>();
        double[] mean = new double[position.length];
        double accepted = 0;
        for (int draw = 0; draw < count; draw++) {
            accepted += Math.min(1, Math.exp(move(frame, power)));
            float[] stored = new float[position.length];
            for (int j = 0; j < stored.length; j++) {
                stored[j] = (float) position[j];
            }
            positions.add(stored);
            // The log-density's gradient, power * gradient - z, has mean zero.
            Vectors.add(mean, power / count, gradient);
            done.accept(draw);
        }
        return new Draws(positions, mean, accepted / count);
    }

    /** Returns the logarithm of the acceptance ratio. */
    private double move(Frame frame, double power) {
        Workers.checkInterrupt();
        // Varied steps get past the walls of a density where one length would stick.
        int count = (int) Math.ceil(steps * random.nextDouble(0.6, 1.4));
        double step = Math.PI / 2 * random.nextDouble(0.8, 1.2) / count;
        double cosine = Math.cos(step);
        double sine = Math.sin(step);
        double[] at = position.clone();
        double[] slope = gradient.clone();
        double[] momentum = standardNormal();
        double before = power * excess - (Vectors.dot(at, at) + Vectors.dot(momentum, momentum)) / 2;
        double reached = excess;
        for (int leap = 0; leap < count && Double.isFinite(reached); leap++) {
            for (int j = 0; j < at.length; j++) {
                double kicked = momentum[j] + power * step / 2 * slope[j];
                momentum[j] = cosine * kicked - sine * at[j];
                at[j] = cosine * at[j] + sine * kicked;
            }
            reached = frame.excess(at, slope);
            Vectors.add(momentum, power * step / 2, slope);
        }
        double gain = power * reached - (Vectors.dot(at, at) + Vectors.dot(momentum, momentum)) / 2 - before;
        if (Math.log(random.nextDouble()) < gain) {
            position = at;
            gradient = slope;
            excess = reached;
        }
        return Double.isNaN(gain) ? Double.NEGATIVE_INFINITY : gain;
    }
}
