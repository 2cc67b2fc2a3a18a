package dev.dusky.models;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * Proportions that may be exactly 0 or 1; see {@link OrderedBeta}. The odds of each end are estimated by their signed
 * roots, so that data without that end are an ordinary case.
 */
public final class OrderedBetaModel implements Model {
    private static final List<OwnParameter> OWN =
            List.of(OwnParameter.positive("precision"), odds("zero-odds", 0), odds("one-odds", 1));

    @Override
    public String name() {
        return "ordered-beta";
    }

    @Override
    public String description() {
        return "Continuous proportions that may be exactly 0 or 1.";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("ordbeta", "logit");
    }

    @Override
    public List<String> links() {
        return List.of("logit");
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return ProbabilityLink.named(link)::probability;
    }

    @Override
    public Optional<DoubleUnaryOperator> responseMean(String link, Map<String, Double> reported) {
        Law law = lawOf(new double[0], OwnParameter.at(OWN, reported));
        return Optional.of(predictor -> law.mean(predictor).value());
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        double[] values = Responses.numbers(
                response,
                Responses.single(response, name()),
                value -> value >= 0 && value <= 1,
                "an ordered beta response must lie between 0 and 1");
        double[] between =
                Arrays.stream(values).filter(value -> value > 0 && value < 1).toArray();
        if (Arrays.stream(between).allMatch(value -> value == between[0])) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    "The ordered beta family needs different values strictly between 0 and 1, and '" + response.label()
                            + "' has none. For 0 and 1 alone, use the binomial family.");
        }
        double mean = Vectors.mean(between);
        double odds = mean / (1 - mean);
        return new LawLikelihood(
                values,
                response.weights(),
                OWN,
                1.5 * mean * (1 - mean) / Vectors.variance(between),
                oddsOf(0, values) * odds,
                oddsOf(1, values) / odds) {
            @Override
            Law law(Jet[] parameters) {
                return lawOf(values, parameters);
            }

            @Override
            public double startingPredictor(int row) {
                return ProbabilityLink.LOGIT.apply(0.05 + 0.9 * values[row]);
            }
        };
    }

    private static Law lawOf(double[] values, Jet[] parameters) {
        return new OrderedBeta(values, parameters[0].exp(), parameters[1].squared(), parameters[2].squared());
    }

    private static double oddsOf(double end, double[] values) {
        double count = Arrays.stream(values).filter(value -> value == end).count() + 0.5;
        return count / (values.length + 1 - count);
    }

    private static OwnParameter odds(String label, int end) {
        return OwnParameter.vanishing(
                label,
                new Warning(
                        "beta-limit",
                        "No response is " + end + ", or a zero-inflation formula gives all that are, so '" + label
                                + "' is zero and that end is as in the beta family."));
    }
}
