package dev.dusky.contracts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.spi.Model;
import dev.dusky.spi.Provider;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Finds, for any model, a response in the sample data that it accepts. */
final class Samples {
    private static final List<String> RESPONSES =
            List.of("cbind(hits, trials - hits)", "Surv(time, status)", "fraction", "spread", "grade", "binary");

    private Samples() {}

    static Analysis analysis(Model model, String link, String terms) {
        List<String> refusals = new ArrayList<>();
        for (String response : RESPONSES) {
            Analysis analysis =
                    Dusky.formula(response + " ~ " + terms).family(model.name()).link(link);
            try {
                analysis.design(SampleData.TABLE);
                return analysis;
            } catch (InputException refused) {
                refusals.add(refused.getMessage());
            }
        }
        throw new AssertionError("The model takes none of the sample responses: " + refusals);
    }

    static void assertInstalled(Provider provider, List<? extends Provider> installed) {
        assertThat(installed)
                .as("the providers listed in META-INF/services")
                .hasAtLeastOneElementOfType(provider.getClass());
        assertThat(provider.name()).matches("[a-z][a-z0-9-]*");
        assertThat(provider.description()).isNotBlank().doesNotContain("\n");
    }

    /** Checks a derivative against a central difference. */
    static void assertDerivative(String what, double derivative, DoubleUnaryOperator valueAfterShift) {
        double difference = (valueAfterShift.applyAsDouble(1e-5) - valueAfterShift.applyAsDouble(-1e-5)) / 2e-5;
        assertThat(derivative).as(what).isCloseTo(difference, within(1e-5 * (1 + Math.abs(difference))));
    }

    static double[] shifted(double[] values, int index, double shift) {
        double[] shifted = values.clone();
        shifted[index] += shift;
        return shifted;
    }
}
