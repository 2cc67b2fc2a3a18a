package dev.dusky.it.contract;

import dev.dusky.Dusky;
import dev.dusky.contracts.EstimatorContract;
import dev.dusky.design.Design;
import dev.dusky.it.Fixtures;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The contract, for every installed method. */
@ParameterizedClass(name = "{0}")
@MethodSource("installed")
class EstimatorContractTest extends EstimatorContract {
    /** These evaluate each row many thousand times, so only -Ddusky.everyFamily=true gives them the costly families. */
    private static final Set<String> SAMPLERS = Set.of("qmc", "gibbs", "mcml");

    private static final Set<String> QUICK = Set.of(
            "gaussian", "binomial", "poisson", "negative-binomial", "gamma", "beta", "ordinal", "cox", "student-t");

    private final Estimator estimator;

    EstimatorContractTest(Estimator estimator) {
        this.estimator = estimator;
    }

    static Stream<Named<Estimator>> installed() {
        // The fits of the method exact are those of others, and carry their names.
        return Dusky.estimators().stream()
                .filter(method -> !method.name().equals("exact"))
                .map(method -> Named.of(method.name(), method));
    }

    @Override
    protected Estimator estimator() {
        return estimator;
    }

    @Override
    protected Settings settings() {
        return Settings.defaults().withOption("effective-size", "300").withOption("warm-up", "200");
    }

    /** A method that takes none of the suite's designs is tried on binary matings. */
    @Override
    protected List<Design> designs() {
        List<Design> designs = new ArrayList<>(super.designs());
        if (SAMPLERS.contains(estimator.name()) && !Boolean.getBoolean("dusky.everyFamily")) {
            designs.removeIf(design -> !QUICK.contains(design.model().name()));
        }
        if (designs.stream().allMatch(design -> estimator.refusal(design).isPresent())) {
            designs.add(Dusky.formula(Fixtures.BY_CROSS).family("binomial").design(Fixtures.salamander(1)));
        }
        return designs;
    }
}
