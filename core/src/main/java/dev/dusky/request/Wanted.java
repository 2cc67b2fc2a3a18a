package dev.dusky.request;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The output that a request asks for. */
public sealed interface Wanted {
    /** The confidence level, unless another is given. */
    double USUAL_LEVEL = 0.95;

    /** The replicates of a bootstrap or a study, unless another number is given. */
    int USUAL_REPLICATES = 1000;

    /** The locations that are read, beyond the data and the model's. */
    default List<String> inputs() {
        return List.of();
    }

    /** The locations that are written, beside the result. */
    default List<String> outputs() {
        return List.of();
    }

    /**
     * The fit of one method.
     *
     * @param by the columns for each of whose values there is to be a fit; none for one fit of all the rows
     * @param against the formula of a nested model to test against
     * @param exponentiate the level of the intervals, if the coefficients are wanted as ratios
     * @param save where to save the fit
     * @param report where to write its page
     */
    record Fitting(
            List<String> by,
            Optional<IntervalRequest> intervals,
            Optional<String> against,
            OptionalDouble exponentiate,
            Extract extract,
            Optional<String> save,
            Optional<String> report)
            implements Wanted {
        public Fitting {
            by = List.copyOf(by);
        }

        /** With no other table or file. */
        public static Fitting of(List<String> by, Optional<IntervalRequest> intervals) {
            return new Fitting(
                    by,
                    intervals,
                    Optional.empty(),
                    OptionalDouble.empty(),
                    Extract.NONE,
                    Optional.empty(),
                    Optional.empty());
        }

        @Override
        public List<String> inputs() {
            return extract.units().stream().toList();
        }

        @Override
        public List<String> outputs() {
            return Stream.concat(save.stream(), report.stream()).toList();
        }
    }

    /**
     * The fits of several methods; of all, if the request names none.
     *
     * @param report where to write their page
     */
    record Comparison(Optional<String> report) implements Wanted {
        @Override
        public List<String> outputs() {
            return report.stream().toList();
        }
    }

    /**
     * Marginal means, or contrasts among them.
     *
     * @param by the factors whose cells are wanted; all if there are none
     * @param at the values that some predictors are to take
     * @param trend the predictor whose slopes are wanted in place of the means
     */
    record Means(List<String> by, Map<String, List<String>> at, Optional<String> trend, Compared compared, double level)
            implements Wanted {
        public Means {
            by = List.copyOf(by);
            at = Collections.unmodifiableMap(new LinkedHashMap<>(at));
        }
    }

    /**
     * The comparisons among means, if any.
     *
     * @param control the mean that the others are compared with
     * @param within the predictors at each of whose values they are made
     * @param ratios those of the settings for ratios that were given
     */
    record Compared(
            List<Contrast> contrasts,
            boolean pairs,
            Optional<String> control,
            List<String> within,
            List<Setting> ratios) {
        public Compared {
            contrasts = List.copyOf(contrasts);
            within = List.copyOf(within);
            ratios = List.copyOf(ratios);
        }

        public boolean any() {
            return pairs || control.isPresent() || !contrasts.isEmpty();
        }
    }

    /** A sum of means, with each one's weight by its name. */
    record Contrast(String name, Map<String, Double> weights) {
        public Contrast {
            weights = Map.copyOf(weights);
        }
    }

    /**
     * New responses.
     *
     * @param truth parameters' values by name; the others are estimated
     */
    record Simulation(Map<String, Double> truth, int replicates) implements Wanted {
        public Simulation {
            truth = Collections.unmodifiableMap(new LinkedHashMap<>(truth));
        }
    }

    /** A study of the request's methods on simulated responses. The first estimates what the truth leaves out. */
    record Study(Simulation simulation) implements Wanted {}
}
