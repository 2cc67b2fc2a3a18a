package dev.dusky.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.spi.Kernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kernel against the formula that defines it, in the numbers that it reports. */
class KernelsTest {
    private static final Kernel.Extent LINE = new Kernel.Extent("(t | g)", 1, 1, 27);

    private static Kernel kernel(String name, Kernel.Extent extent) {
        return Dusky.structures().stream()
                .filter(structure -> structure.name().equals(name))
                .findFirst()
                .flatMap(structure -> structure.kernel(extent))
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ar1", "ou", "exp", "gau"})
    void followsItsFormula(String name) {
        Kernel kernel = kernel(name, LINE);
        double[] parameters = {-0.6};
        double own = kernel.report(parameters).values().iterator().next();
        for (int distance = 0; distance < 5; distance++) {
            double expected = switch (name) {
                case "ar1" -> Math.pow(own, distance);
                case "ou" -> Math.exp(-own * distance);
                case "exp" -> Math.exp(-distance / own);
                default -> Math.exp(-Math.pow(distance / own, 2));
            };
            assertThat(kernel.correlation(parameters, distance, new double[1])).isCloseTo(expected, within(1e-14));
        }
    }

    /** In R: x^v * besselK(x, v) / (2^(v - 1) * gamma(v)). */
    @ParameterizedTest
    @CsvSource({
        "0.02, 1e-20, 0.8422429239907636",
        "0.02, 2, 0.004607533403137585",
        "0.3, 0.0001, 0.9962011291976558",
        "0.5, 3, 0.04978706836786393",
        "1, 0.001, 0.9999962381560856",
        "1, 1, 0.6019072301972346",
        "1.7, 12, 0.0001143677020115059",
        "2.5, 0.4, 0.9741984669051293",
        "8, 5, 0.4325518051417065",
        "40, 20, 0.08335294099550246",
        "100, 35, 0.04752162267559833",
        "0.8, 300, 3.52615083856514e-130",
    })
    void maternAgreesWithBesselK(double smoothness, double x, double expected) {
        Kernel kernel = kernel("mat", LINE);
        double[] parameters = {0.3, -Math.log(smoothness)};
        double range = kernel.report(parameters).getOrDefault("range", Double.NaN);
        assertThat(kernel.correlation(parameters, x * range, new double[2]) / expected)
                .isCloseTo(1, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ar1", "ou", "exp", "gau", "mat"})
    void hasExactDerivatives(String name) {
        Kernel kernel = kernel(name, LINE);
        for (double[] parameters : kernel.otherStarts()) {
            for (double distance : new double[] {0, 1, 2, 7, 40}) {
                double[] gradient = new double[parameters.length];
                kernel.correlation(parameters, distance, gradient);
                for (int j = 0; j < parameters.length; j++) {
                    double[] above = parameters.clone();
                    double[] below = parameters.clone();
                    above[j] += 1e-6;
                    below[j] -= 1e-6;
                    double rise = kernel.correlation(above, distance, new double[2])
                            - kernel.correlation(below, distance, new double[2]);
                    assertThat(gradient[j]).isCloseTo(rise / 2e-6, within(1e-8));
                }
            }
        }
    }

    @Test
    void aTimeHasOneCoordinate() {
        assertThatThrownBy(() -> kernel("ou", new Kernel.Extent("(p | g)", 2, 1, 9)))
                .hasMessageContaining("(p | g) has 2");
    }
}
