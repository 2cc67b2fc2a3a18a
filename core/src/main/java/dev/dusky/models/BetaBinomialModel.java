package dev.dusky.models;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Successes among n trials whose probability is beta with the mean m, so that the variance is n m (1 - m) (precision +
 * n) / (precision + 1) (Morris 1997). The response and its weights are read as for the binomial family.
 */
public final class BetaBinomialModel implements Model {
    private static final OwnParameter PRECISION = OwnParameter.diverging(
            "precision",
            new Warning(
                    "binomial-limit",
                    "The successes show no overdispersion: the precision is infinite, and the fit is that of the "
                            + "binomial family."));

    @Override
    public String name() {
        return "beta-binomial";
    }

    @Override
    public String description() {
        return "Overdispersed successes among trials.";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("betabinomial", "logit");
    }

    @Override
    public List<String> links() {
        return List.of("logit", "probit", "cloglog");
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return ProbabilityLink.named(link)::probability;
    }

    @Override
    public boolean tendsTo(Model simpler) {
        return simpler instanceof BinomialModel;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        IndependentLikelihood binomial = (IndependentLikelihood) new BinomialModel().bind(response, link, settings);
        double[] successes = new double[response.weights().length];
        Arrays.setAll(successes, binomial::observed);
        double[] trials = response.weights();
        double[] weights = response.weights();
        if (response.columns().size() == 2) {
            double[] failures = Responses.counts(response, response.columns().get(1), "a number of failures");
            Arrays.setAll(trials, row -> successes[row] + failures[row]);
        } else if (binomial.weightsAreFrequencies()) {
            Arrays.fill(trials, 1);
        } else {
            Arrays.setAll(trials, row -> Math.rint(trials[row]));
            Arrays.fill(weights, 1);
        }
        if (IntStream.range(0, trials.length).allMatch(row -> trials[row] <= 1)) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    "Single trials cannot show overdispersion, and '" + response.label() + "' has no row of more. "
                            + "Give cbind(successes, failures), or use the binomial family.");
        }
        return new Trials(binomial, ProbabilityLink.named(link), successes, trials, weights);
    }

    private static final class Trials extends LawLikelihood {
        private final IndependentLikelihood binomial;
        private final ProbabilityLink link;
        private final double[] trials;

        Trials(
                IndependentLikelihood binomial,
                ProbabilityLink link,
                double[] successes,
                double[] trials,
                double[] weights) {
            super(successes, weights, List.of(PRECISION), Math.max(4, 2 * Vectors.mean(trials)));
            this.binomial = binomial;
            this.link = link;
            this.trials = trials;
        }

        @Override
        Law law(Jet[] parameters) {
            return new BetaBinomial(link, this::observed, trials, parameters[0].squared());
        }

        @Override
        double response(int row) {
            return trials[row] == 0 ? 0 : observed(row) / trials[row];
        }

        @Override
        public List<Warning> warnings(double[] parameters) {
            return IntStream.range(0, trials.length).anyMatch(row -> observed(row) > 0 && observed(row) < trials[row])
                    ? super.warnings(parameters)
                    : List.of(new Warning(
                            "binomial-limit",
                            "Every row is all successes or all failures: the precision is as good as zero, and the "
                                    + "fit is that of the binomial family with one trial a row."));
        }

        @Override
        public double startingPredictor(int row) {
            return binomial.startingPredictor(row);
        }

        @Override
        public boolean weightsAreFrequencies() {
            return binomial.weightsAreFrequencies();
        }

        @Override
        public List<Column> toColumns(Response observed, double[] simulated) {
            return binomial.toColumns(observed, simulated);
        }
    }
}
