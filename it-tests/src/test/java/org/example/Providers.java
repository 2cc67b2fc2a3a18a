package org.example;

import dev.dusky.InputException;
import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.design.Response;
import dev.dusky.engine.Laplace;
import dev.dusky.engine.Optimiser;
import dev.dusky.fit.Fit;
import dev.dusky.models.PoissonModel;
import dev.dusky.spi.Density;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;

/** Third parties' providers, which a test installs one by one. */
public final class Providers {
    public static final Feature SPELL = new Feature("spells of absence");

    private Providers() {}

    /** A method as one written for the first release is: it says nothing of features. */
    public static class Older implements Estimator {
        @Override
        public String name() {
            return "older";
        }

        @Override
        public String description() {
            return "Laplace's approximation, from the engine.";
        }

        @Override
        public Optional<String> refusal(Design design) {
            return Optional.empty();
        }

        @Override
        public Fit fit(Design design, Settings settings) {
            Laplace laplace = Laplace.of(design, settings);
            return laplace.report(
                            name(),
                            Optimiser.maximise(laplace.parameters(), laplace.estimates(), laplace::logLikelihood))
                    .build();
        }
    }

    /** It supports the feature, and only counts the rows. */
    public static final class Newer extends Older {
        @Override
        public String name() {
            return "newer";
        }

        @Override
        public boolean supports(Feature feature) {
            return feature.equals(SPELL);
        }

        @Override
        public Fit fit(Design design, Settings settings) {
            throw new InputException("It was given " + design.rowCount() + " rows.");
        }
    }

    /** It has a fault. */
    public static final class Broken extends Older {
        @Override
        public String name() {
            return "broken";
        }

        @Override
        public Fit fit(Design design, Settings settings) {
            throw new IllegalStateException("out of order");
        }
    }

    /** The Poisson family under the name of Dusky's own. */
    public static class Counts implements Model {
        private final Model poisson = new PoissonModel();

        @Override
        public String name() {
            return "poisson";
        }

        @Override
        public String description() {
            return "A plugin's counts.";
        }

        @Override
        public List<String> links() {
            return poisson.links();
        }

        @Override
        public DoubleUnaryOperator inverseLink(String link) {
            return poisson.inverseLink(link);
        }

        @Override
        public Likelihood bind(Response response, String link, Settings settings) {
            return poisson.bind(response, link, settings);
        }
    }

    /** A family with a feature of its own. */
    public static final class Spells extends Counts {
        @Override
        public String name() {
            return "spells";
        }

        @Override
        public Likelihood bind(Response response, String link, Settings settings) {
            IndependentLikelihood counts = (IndependentLikelihood) super.bind(response, link, settings);
            return new IndependentLikelihood() {
                @Override
                public Set<Feature> features() {
                    return Set.of(SPELL);
                }

                @Override
                public Density given(double[] parameters) {
                    return counts.given(parameters);
                }

                @Override
                public double observed(int row) {
                    return counts.observed(row);
                }

                @Override
                public double startingPredictor(int row) {
                    return counts.startingPredictor(row);
                }
            };
        }
    }

    /** A family with a fault. */
    public static final class Faulty extends Counts {
        @Override
        public String name() {
            return "faulty";
        }

        @Override
        public Likelihood bind(Response response, String link, Settings settings) {
            throw new ArithmeticException("no such number");
        }
    }
}
