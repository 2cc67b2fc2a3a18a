package dev.dusky.gibbs;

import dev.dusky.design.Design;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.predictors.PredictorBasis;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.text.Decimals;
import dev.dusky.numerics.mode.FixedBasis;
import dev.dusky.numerics.mode.FixedPenalty;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Option;
import dev.dusky.spi.Parameter;
import java.util.List;
import java.util.OptionalDouble;

/** The prior of the fixed coefficients. A family's locations, such as thresholds, are always flat. */
sealed interface FixedPrior {
    Option<FixedPrior> OPTION = Option.of(
            "fixed-prior", "auto, normal:SD for each coefficient in its own units, or flat", "auto", FixedPrior::parse);

    /**
     * The standard deviation of each orthogonal coefficient of a zero-inflation or dispersion formula. The likelihood
     * stays flat as inflation vanishes, so a flat prior would leave no posterior.
     */
    double FURTHER = 2.5;

    /** That of the whole model. */
    default FixedPenalty ofAllPredictors(Design design, FixedBasis basis) {
        return penalty(design, basis).withFurther(1 / (FURTHER * FURTHER));
    }

    /** Minus the log-density, as the sampler uses it. */
    FixedPenalty penalty(Design design, FixedBasis basis);

    void describeCoefficients(Workspace workspace, PriorStatement statement);

    default void describe(Workspace workspace, PriorStatement statement) {
        if (workspace.fixed.columnCount() > 0) {
            describeCoefficients(workspace, statement);
        }
        List<Parameter> own = workspace.design.likelihood().parameters();
        if (workspace.design.likelihood() instanceof PredictorsLikelihood several) {
            several.parts.forEach(part -> describeFurther(part, own, statement));
        } else {
            for (int j : workspace.fixed.locations()) {
                statement.state(own.get(j).name(), Distribution.named("flat"));
            }
        }
    }

    private static void describeFurther(PredictorBasis part, List<Parameter> own, PriorStatement statement) {
        double[] centre = own.stream()
                .skip(part.first())
                .limit(part.size())
                .mapToDouble(Parameter::start)
                .toArray();
        double[][] toReported = part.basis().inverseTriangle();
        for (int j = 0; j < centre.length; j++) {
            statement.tabulate(own.get(part.first() + j).name(), jointNormal(toReported[j], centre, FURTHER));
        }
        statement.note("Prior of the " + part.predictor().label()
                + " coefficients: joint normal, centred on a constant that suits the responses, with covariance "
                + Distribution.number(FURTHER) + "^2 n (X'X)^-1.");
    }

    /** The margin of one combination of independent coefficients. */
    private static Distribution jointNormal(double[] combination, double[] centre, double spread) {
        double deviation = spread * Math.sqrt(Vectors.dot(combination, combination));
        double mean = Vectors.dot(combination, centre);
        // A slope's mean is zero but for rounding.
        return new Distribution(
                "joint normal",
                Distribution.normal(Math.abs(mean) < 1e-11 * deviation ? 0 : mean, deviation)
                        .constants());
    }

    private static FixedPrior parse(String text) {
        double deviation = text.startsWith("normal:") ? Decimals.parse(text.substring("normal:".length())) : Double.NaN;
        if (deviation > 0 && Double.isFinite(deviation)) {
            return new Normal(deviation);
        }
        return switch (text) {
            case "auto" -> new Automatic();
            case "flat" -> new Flat();
            default -> throw new IllegalArgumentException("auto, normal:SD with a positive number, or flat");
        };
    }

    private static void describeAlike(Workspace workspace, PriorStatement statement, Distribution distribution) {
        workspace.design.fixedNames().forEach(name -> statement.tabulate(name, distribution));
        statement.note("Prior of each fixed coefficient: " + distribution.text() + ".");
    }

    /** Constant everywhere. */
    record Flat() implements FixedPrior {
        @Override
        public FixedPenalty penalty(Design design, FixedBasis basis) {
            return FixedPenalty.of(design, basis, OptionalDouble.empty());
        }

        @Override
        public void describeCoefficients(Workspace workspace, PriorStatement statement) {
            describeAlike(workspace, statement, Distribution.named("flat"));
        }
    }

    /** Independent about zero, for the coefficients as they are reported. */
    record Normal(double deviation) implements FixedPrior {
        @Override
        public FixedPenalty penalty(Design design, FixedBasis basis) {
            return new FixedPenalty(
                    Math.pow(deviation, -2), new double[basis.columnCount()], FixedPenalty.toReported(basis));
        }

        @Override
        public void describeCoefficients(Workspace workspace, PriorStatement statement) {
            describeAlike(workspace, statement, Distribution.normal(0, deviation));
        }
    }

    /** Zellner's g-prior about a constant predictor, which no recoding of the columns changes. */
    record Automatic() implements FixedPrior {

        /** The default prior's standard deviation. On the logit scale it spans all probabilities that data can show. */
        private static final double LARGE_EFFECTS = 5;

        @Override
        public FixedPenalty penalty(Design design, FixedBasis basis) {
            return FixedPenalty.of(design, basis, OptionalDouble.of(LARGE_EFFECTS));
        }

        @Override
        public void describeCoefficients(Workspace workspace, PriorStatement statement) {
            Design design = workspace.design;
            double spread = 1 / Math.sqrt(workspace.penalty.precision());
            double[][] toReported = FixedPenalty.toReported(workspace.fixed);
            for (int j = 0; j < toReported.length; j++) {
                statement.tabulate(
                        design.fixedNames().get(j), jointNormal(toReported[j], workspace.penalty.centre(), spread));
            }
            boolean centred = design.model().absorbsIntercept();
            statement.note("Prior of the fixed coefficients: joint normal, centred on "
                    + (centred
                            ? "zero"
                            : "the constant predictor " + Distribution.number(FixedPenalty.typicalPredictor(design)))
                    + ".");
            statement.note("Its covariance is s^2 n (X'X)^-1, with s = " + Distribution.number(spread) + " and n = "
                    + design.rowCount() + (centred ? ", for the centred columns X." : "."));
        }
    }
}
