package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.formula.ResidualDesign;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.numerics.results.FamilyParameters;
import dev.dusky.numerics.results.FittedResiduals;
import dev.dusky.spi.Density;
import dev.dusky.spi.IndependentLikelihood;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;

/**
 * Some of a fit's observations, each with responses simulated for it.
 *
 * @param design the one whose rows they are
 * @param rows the row of each observation; one with a frequency may recur
 * @param responses for a place among the rows, its own response and then the simulated ones
 * @param caveat what a reader should know of them; may be empty
 */
record Replicates(Design design, int[] rows, IntFunction<double[]> responses, String caveat) {
    /** With the data they make 500, and the least p-value 0.002. */
    private static final int SIMULATIONS = 499;

    private static final int MOST_OBSERVATIONS = 20_000;

    /** New effects need all rows simulated, which is done fewer times beyond this many. */
    private static final int MANY_ROWS = 50_000;

    private static final int FEW_SIMULATIONS = 99;

    /** Given the drawn effects where there are such, and otherwise with new effects. */
    static Replicates of(Fit fit, Design design, DrawnEffects effects, RandomGenerator random) {
        if (!(design.likelihood() instanceof IndependentLikelihood likelihood)) {
            throw new InputException(Code.NOT_APPLICABLE, "A partial likelihood cannot be simulated.");
        }
        if (fit.dispersion().isPresent() && !FamilyParameters.keys(likelihood).contains(ParameterKey.dispersion())) {
            throw new InputException(Code.NOT_APPLICABLE, "A quasi-likelihood has no distribution to simulate.");
        }
        if (!effects.isComplete() || design.features().contains(ResidualDesign.NO_RESIDUAL)) {
            return withNewEffects(Simulator.from(fit), random);
        }
        int[] rows = choose(design, random);
        double[] predictor = effects.predictor();
        if (ResidualModel.isNeeded(design)) {
            double[] normalised = FittedResiduals.of(fit, design)
                    .normalise(Vectors.sum(design.response().columns().get(0).numbers(), -1, predictor));
            return new Replicates(
                    design, rows, place -> beside(normalised[rows[place]], random::nextGaussian), share(design, rows));
        }
        Density density = RowLikelihoods.density(likelihood, FamilyParameters.of(fit, design), effects.predictors());
        return new Replicates(
                design,
                rows,
                place -> beside(
                        likelihood.observed(rows[place]),
                        () -> density.simulate(rows[place], predictor[rows[place]], random)),
                share(design, rows));
    }

    private static Replicates withNewEffects(Simulator simulator, RandomGenerator random) {
        Design design = simulator.design();
        int[] rows = choose(design, random);
        int count = design.rowCount() > MANY_ROWS ? FEW_SIMULATIONS : SIMULATIONS;
        double[][] responses = new double[rows.length][count + 1];
        for (int place = 0; place < rows.length; place++) {
            responses[place][0] = ((IndependentLikelihood) design.likelihood()).observed(rows[place]);
        }
        long seed = random.nextLong();
        for (int replicate = 1; replicate <= count; replicate++) {
            Workers.checkInterrupt();
            double[] draws = simulator.draws(seed, replicate);
            for (int place = 0; place < rows.length; place++) {
                responses[place][replicate] = draws[rows[place]];
            }
        }
        return new Replicates(
                design,
                rows,
                place -> responses[place],
                ("Simulated with new random effects, which leaves little power. " + share(design, rows)).strip());
    }

    private static double[] beside(double observed, DoubleSupplier simulation) {
        double[] responses = new double[SIMULATIONS + 1];
        responses[0] = observed;
        for (int replicate = 1; replicate < responses.length; replicate++) {
            responses[replicate] = simulation.getAsDouble();
        }
        return responses;
    }

    /** Every observation, or a simple random sample of them. */
    private static int[] choose(Design design, RandomGenerator random) {
        double[] frequencies = Frequencies.of(design);
        if (!Arrays.stream(frequencies).allMatch(Frequencies::isWhole)) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "Weights that count observations can be simulated only if they are whole numbers.");
        }
        long[] places = sample(Arrays.stream(frequencies).mapToLong(Math::round).sum(), MOST_OBSERVATIONS, random);
        int[] rows = new int[places.length];
        int row = -1;
        long passed = 0;
        for (int i = 0; i < places.length; i++) {
            while (passed <= places[i]) {
                passed += Math.round(frequencies[++row]);
            }
            rows[i] = row;
        }
        return rows;
    }

    /** Up to so many different numbers below a total, in order, by Floyd's algorithm. */
    static long[] sample(long total, int most, RandomGenerator random) {
        Set<Long> chosen = new HashSet<>();
        for (long last = Math.max(0, total - most); last < total; last++) {
            if (!chosen.add(random.nextLong(last + 1))) {
                chosen.add(last);
            }
        }
        return chosen.stream().mapToLong(Long::longValue).sorted().toArray();
    }

    private static String share(Design design, int[] rows) {
        return rows.length < Math.rint(Frequencies.total(design))
                ? "From a random " + rows.length + " observations."
                : "";
    }
}
