package dev.dusky.models;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.design.Response;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Successes among trials. A weight multiplies a row's log-likelihood, except that the weights of proportions are their
 * numbers of trials.
 */
public final class BinomialModel implements Model {
    private static final String RANGE =
            "a binomial response is 0 or 1, two categories, cbind(successes, failures), or a proportion "
                    + "with the trials as weights";

    @Override
    public String name() {
        return "binomial";
    }

    @Override
    public String description() {
        return "Binary responses, or successes among trials.";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.BINOMIAL_VARIANCE);
    }

    @Override
    public List<String> links() {
        return List.of("logit", "probit", "cloglog", "log", "identity", "cauchit");
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return ProbabilityLink.named(link)::probability;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        Trials trials = response.wrapper().equals(Optional.of("cbind"))
                ? fromCounts(response, ProbabilityLink.named(link))
                : fromColumn(response, ProbabilityLink.named(link));
        if (Vectors.mean(trials.successes) == 0 || Vectors.mean(trials.failures) == 0) {
            throw new InputException(
                    Code.DATA,
                    "The response '" + response.label()
                            + "' has the same outcome in every row, so there is nothing to estimate.");
        }
        return trials;
    }

    private static Trials fromCounts(Response response, ProbabilityLink link) {
        if (response.columns().size() != 2) {
            throw new InputException(
                    Code.DATA, "cbind() takes two columns, the successes and the failures: " + response.label() + ".");
        }
        return new Trials(
                link,
                Responses.counts(response, response.columns().get(0), "a number of successes"),
                Responses.counts(response, response.columns().get(1), "a number of failures"),
                response.weights(),
                true,
                List.of());
    }

    private Trials fromColumn(Response response, ProbabilityLink link) {
        Column column = Responses.single(response, name());
        double[] successes = column.isNumeric()
                ? Responses.numbers(response, column, value -> value >= 0 && value <= 1, RANGE)
                : Responses.binary(response, column, "a binomial response has two values");
        double[] weights = response.weights();
        double[] failures = new double[successes.length];
        boolean proportions = Arrays.stream(successes).anyMatch(value -> value > 0 && value < 1);
        for (int row = 0; row < successes.length; row++) {
            double trials = proportions ? weights[row] : 1;
            double count = successes[row] * trials;
            // Proportions are often written to three or four places.
            if (!Responses.isCount(trials) || Math.abs(count - Math.rint(count)) > Math.min(0.1, 0.00051 * trials)) {
                throw response.invalid(
                        column,
                        row,
                        "that is no whole number of successes in " + Names.number(trials) + " trials; " + RANGE);
            }
            successes[row] = Math.rint(count);
            failures[row] = Math.rint(trials) - successes[row];
            weights[row] = proportions ? 1 : weights[row];
        }
        List<String> notes =
                column.isNumeric() ? List.of() : List.of(Responses.coding(column, successes, "Success", "failure"));
        return new Trials(link, successes, failures, weights, !proportions, notes);
    }

    private static final class Trials implements IndependentLikelihood, MeanVarianceDensity {
        private final ProbabilityLink link;
        private final double[] successes;
        private final double[] failures;
        private final double[] weights;
        private final double[] logChoices;
        private final boolean weightsAreFrequencies;
        private final List<String> notes;

        Trials(
                ProbabilityLink link,
                double[] successes,
                double[] failures,
                double[] weights,
                boolean weightsAreFrequencies,
                List<String> notes) {
            this.weightsAreFrequencies = weightsAreFrequencies;
            this.notes = notes;
            this.link = link;
            this.successes = successes;
            this.failures = failures;
            this.weights = weights;
            logChoices = new double[successes.length];
            Arrays.setAll(
                    logChoices,
                    row -> Special.logFactorial(trials(row))
                            - Special.logFactorial(successes[row])
                            - Special.logFactorial(failures[row]));
        }

        @Override
        public boolean weightsAreFrequencies() {
            return weightsAreFrequencies;
        }

        @Override
        public List<String> notes() {
            return notes;
        }

        @Override
        public double observed(int row) {
            return successes[row];
        }

        @Override
        public List<Column> toColumns(Response observed, double[] simulated) {
            Column first = observed.columns().get(0);
            if (observed.columns().size() == 2) {
                return List.of(
                        Column.numeric(first.name(), simulated),
                        Column.numeric(
                                observed.columns().get(1).name(),
                                IntStream.range(0, simulated.length)
                                        .mapToDouble(row -> trials(row) - simulated[row])
                                        .toArray()));
            }
            if (first.isNumeric()) {
                return List.of(Column.numeric(
                        first.name(),
                        IntStream.range(0, simulated.length)
                                .mapToDouble(row -> simulated[row] / trials(row))
                                .toArray()));
            }
            List<String> labels = IntStream.of(0, 1)
                    .mapToObj(outcome -> first.cell(IntStream.range(0, successes.length)
                            .filter(row -> successes[row] == outcome)
                            .findFirst()
                            .orElseThrow()))
                    .toList();
            return List.of(Column.factor(
                    first.name(),
                    labels,
                    Arrays.stream(simulated)
                            .mapToObj(outcome -> labels.get((int) outcome))
                            .toArray(String[]::new)));
        }

        @Override
        public double startingPredictor(int row) {
            return link.apply((successes[row] + 0.5) / (trials(row) + 1));
        }

        @Override
        public double predictorScale() {
            return link == ProbabilityLink.LOG ? 0.25 : link == ProbabilityLink.IDENTITY ? 0.125 : 1;
        }

        @Override
        public Density given(double[] parameters) {
            return this;
        }

        @Override
        public double evaluate(int row, double predictor, Derivatives out) {
            double hits = successes[row] * weights[row];
            double misses = failures[row] * weights[row];
            if (hits == 0 && misses == 0) {
                out.set(0, 0, 0);
                return 0;
            }
            if (hits == 0 || misses == 0) {
                double count = hits + misses;
                double value = misses == 0 ? link.logSuccess(predictor, out) : link.logFailure(predictor, out);
                out.set(count * out.score(), count * out.curvature(), count * out.curvatureSlope());
                return count * value;
            }
            double value = weights[row] * logChoices[row] + hits * link.logSuccess(predictor, out);
            double score = hits * out.score();
            double curvature = hits * out.curvature();
            double slope = hits * out.curvatureSlope();
            value += misses * link.logFailure(predictor, out);
            out.set(
                    score + misses * out.score(),
                    curvature + misses * out.curvature(),
                    slope + misses * out.curvatureSlope());
            return value;
        }

        @Override
        public double expectedCurvature(int row, double predictor) {
            return weights[row] * trials(row) * link.information(predictor);
        }

        @Override
        public double mean(double predictor) {
            return link.inverse(predictor);
        }

        @Override
        public double meanSlope(double predictor) {
            return link.slope(predictor);
        }

        @Override
        public double meanCurvature(double predictor) {
            return link.curvature(predictor);
        }

        @Override
        public double response(int row) {
            return trials(row) == 0 ? 0 : successes[row] / trials(row);
        }

        @Override
        public double variance(int row, double mean) {
            return mean * (1 - mean) / (weights[row] * trials(row));
        }

        @Override
        public double simulate(int row, double predictor, RandomGenerator random) {
            return Sampling.binomial(trials(row), mean(predictor), random);
        }

        private double trials(int row) {
            return successes[row] + failures[row];
        }
    }
}
