package dev.dusky.gibbs;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.gibbs.Standardisation.Frame;
import dev.dusky.gibbs.Standardisation.Position;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.Workspace;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * One Markov chain. The effects are held as z, standardised by the normal approximation to their distribution given the
 * spreads. That makes the two blocks nearly independent, so a variance can move without waiting for its effects. The
 * approximation affects only the efficiency: both blocks are drawn by Metropolis steps on the exact posterior.
 */
final class Chain {
    private final Workspace workspace;
    private final Spreads spreads;
    private final Standardisation standardisation;
    private final RandomGenerator random;
    private final SpreadProposal proposal;
    private Frame frame;
    private Position position;
    private double stepSize = 0.5;

    /** The state of the chain, in the terms of the Laplace likelihood. */
    record Draw(Effects effects, double[] theta, TermMatrices factors) {}

    Chain(Workspace workspace, Spreads spreads, Start start, RandomGenerator random) {
        this.workspace = workspace;
        this.spreads = spreads;
        this.random = random;
        standardisation = new Standardisation(workspace, spreads, start.effects(), start.factors());
        double[] centre = start.centre();
        double[] deviations = start.deviations();
        proposal = new SpreadProposal(deviations);
        // Chains start well apart, so that their agreement means something.
        for (double reach = 2; ; reach /= 2) {
            double distance = reach;
            Frame first = standardisation.frame(IntStream.range(0, centre.length)
                    .mapToDouble(j -> centre[j] + distance * deviations[j] * random.nextGaussian())
                    .toArray());
            Position there = first == null
                    ? null
                    : standardisation.place(
                            first,
                            gaussians(workspace.fixed.size(), reach / 2),
                            gaussians(workspace.random.columnCount(), reach / 2));
            if (first != null && there != null && there.logDensity() > Double.NEGATIVE_INFINITY) {
                frame = first;
                position = there;
                break;
            }
            if (reach < 1e-12) {
                throw new InputException(
                        Code.NOT_ESTIMABLE, "The sampler found no starting point: " + workspace.modeFailure() + ".");
            }
        }
    }

    Draw draw() {
        return new Draw(position.effects(), standardisation.layout.theta(frame.point()), frame.factors());
    }

    /** One sweep, which tunes the proposals if it is the given sweep of a warm-up; zero for none. */
    void sweep(int warmUp) {
        double gain = warmUp == 0 ? 0 : Math.pow(warmUp + 5, -0.6);
        for (int move = 0; spreads.size > 0 && move < 2 + spreads.size / 4; move++) {
            boolean independent = move == 0 && proposal.isLearned();
            double[] candidate = independent ? proposal.independent(random) : proposal.near(frame.spreads(), random);
            double accepted = moveSpreads(
                    candidate, independent ? proposal.logDensity(frame.spreads()) - proposal.logDensity(candidate) : 0);
            proposal.tune(independent ? 0 : gain, accepted);
        }
        if (warmUp > 0) {
            proposal.learn(frame.spreads(), warmUp);
        }
        stepSize = Math.min(0.9, stepSize * Math.exp(gain * (moveEffects() - 0.8)));
    }

    private double moveSpreads(double[] candidate, double logRatio) {
        Frame next = standardisation.frame(candidate);
        if (next == null) {
            return 0;
        }
        Position there = standardisation.place(next, position.fixed(), position.random());
        double probability = Math.exp(Math.min(
                0, next.logDensity() + there.logDensity() - frame.logDensity() - position.logDensity() + logRatio));
        if (random.nextDouble() < probability) {
            frame = next;
            position = there;
        }
        return probability;
    }

    /** A Hamiltonian trajectory of about a quarter period, after which a normal z would be independent of its start. */
    private double moveEffects() {
        frame.model().factor(frame.factors());
        double step = stepSize * (0.8 + 0.4 * random.nextDouble());
        int count = (int) Math.min(64, Math.ceil(1.4 / step));
        double[][] momenta = {gaussians(position.fixed().length, 1), gaussians(position.random().length, 1)};
        double energy = Matrices.dot(momenta, momenta) / 2 - position.logDensity();
        Position there = position;
        workspace.expand(there.effects(), frame.factors());
        for (int leap = 0; leap < count; leap++) {
            kick(there, momenta, leap == 0 ? step / 2 : step);
            there = standardisation.place(
                    frame, Vectors.sum(there.fixed(), step, momenta[0]), Vectors.sum(there.random(), step, momenta[1]));
            if (there.logDensity() == Double.NEGATIVE_INFINITY) {
                return 0;
            }
        }
        kick(there, momenta, step / 2);
        double probability = Math.exp(Math.min(0, energy - Matrices.dot(momenta, momenta) / 2 + there.logDensity()));
        position = random.nextDouble() < probability ? there : position;
        return Double.isNaN(probability) ? 0 : probability;
    }

    /** Adds the gradient in z, at the position where the surface is expanded, to the momenta. */
    private void kick(Position at, double[][] momenta, double step) {
        double[] inRandom = workspace.sphericalGradient(at.effects(), frame.factors());
        double[] inFixed = Vectors.sum(
                workspace.fixedScore(at.effects()),
                -1,
                frame.solution().slopes().transposeTimes(inRandom));
        Vectors.add(momenta[0], step, frame.solution().fixedCholesky().standardise(inFixed));
        Vectors.add(momenta[1], step, workspace.system.standardise(inRandom));
    }

    private double[] gaussians(int count, double deviation) {
        double[] values = new double[count];
        Arrays.setAll(values, i -> deviation * random.nextGaussian());
        return values;
    }
}
