package dev.dusky.models;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Responses that are their centre plus a scale times Student's t. The second parameter is the signed root of 1 / df, so
 * that the Gaussian limit is an ordinary point. The log-density is convex beyond sqrt(df) scales from the centre.
 */
public final class StudentTModel implements Model {
    private static final List<OwnParameter> OWN = List.of(
            OwnParameter.positive("scale"),
            OwnParameter.diverging(
                    "df",
                    new Warning(
                            "gaussian-limit",
                            "The responses show no heavy tails: df is infinite, and the fit is that of the "
                                    + "Gaussian family.")));

    @Override
    public String name() {
        return "student-t";
    }

    @Override
    public String description() {
        return "Continuous responses with heavy tails.";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("t_family", "identity");
    }

    @Override
    public List<String> links() {
        return List.of("identity", "log");
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return link.equals("log") ? Math::exp : DoubleUnaryOperator.identity();
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.CONTINUOUS);
    }

    @Override
    public boolean tendsTo(Model simpler) {
        return simpler instanceof GaussianModel;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        double[] values = Responses.numbers(
                response,
                Responses.single(response, name()),
                Double::isFinite,
                "a student-t response must be a number");
        Responses.requireVariation(response, values);
        double median = StatUtils.percentile(values, 50);
        double[] distances = Arrays.stream(values)
                .map(value -> Math.abs(value - median))
                .filter(distance -> distance > 0)
                .toArray();
        if (link.equals("log") && !(StatUtils.max(values) > 0)) {
            throw new InputException(
                    Code.DATA, "The log link needs some positive values of '" + response.label() + "'.");
        }
        return new Measurements(
                link.equals("log"), values, response.weights(), median, StatUtils.percentile(distances, 50));
    }

    /** It starts from the median and the median distance from it, which outliers do not move. */
    private static final class Measurements extends LawLikelihood {
        private final boolean logLink;
        private final double[] values;
        private final double median;
        private final double spread;

        Measurements(boolean logLink, double[] values, double[] weights, double median, double spread) {
            super(values, weights, OWN, spread, 5);
            this.logLink = logLink;
            this.values = values;
            this.median = median;
            this.spread = spread;
        }

        @Override
        Law law(Jet[] parameters) {
            return StudentT.of(logLink, values, parameters[0], parameters[1].squared());
        }

        @Override
        public double startingPredictor(int row) {
            double centre = Math.max(median - 5 * spread, Math.min(median + 5 * spread, values[row]));
            return logLink ? Math.log(Math.max(centre, spread / 10)) : centre;
        }

        @Override
        public double predictorScale() {
            return logLink ? 1 : 1.5 * spread;
        }
    }
}
