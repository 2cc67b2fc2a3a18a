package dev.dusky.numerics.optimise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.spi.Parameter;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class NewtonMaximiserTest {
    private record Point(double[] point, double value, double[] gradient, double[][] information)
            implements Evaluation {}

    private record Surface(List<Parameter> parameters, Function<double[], Point> function) implements Objective<Point> {
        @Override
        public Point evaluate(double[] point, Point near, boolean withInformation) {
            return function.apply(point);
        }

        Optimum<Point> maximise() {
            return NewtonMaximiser.maximise(
                    this,
                    function.apply(
                            parameters.stream().mapToDouble(Parameter::start).toArray()),
                    NewtonMaximiser.TOLERANCE,
                    true);
        }
    }

    /** One normal observation with variance 1 + s^2, whose best s^2 is max(0, y^2 - 1). */
    private static Surface variance(double y, double start) {
        return new Surface(List.of(Parameter.of("s", Parameter.Role.SCALE, start)), s -> {
            double v = 1 + s[0] * s[0];
            return new Point(
                    s, -(Math.log(v) + y * y / v) / 2, new double[] {s[0] * (y * y / v - 1) / v}, new double[][] {
                        {2 * s[0] * s[0] / (v * v)}
                    });
        });
    }

    @Test
    void landsOnExactlyZero() {
        Optimum<Point> optimum = variance(0.5, 1).maximise();
        assertThat(optimum.at().point()).containsExactly(0);
        assertThat(optimum.held()).containsExactly(true);
        assertThat(optimum.failure()).isEmpty();
    }

    @Test
    void leavesZeroWhenItIsASaddle() {
        assertThat(Math.abs(variance(3, 0).maximise().at().point()[0])).isCloseTo(Math.sqrt(8), within(1e-3));
    }

    @Test
    void followsACurvedValleyToABoundWithNoHelpFromTheInformation() {
        Optimum<Point> optimum = new Surface(
                        List.of(
                                Parameter.of("x", Parameter.Role.SHAPE, 3).atLeast(1.5),
                                Parameter.of("y", Parameter.Role.SHAPE, -2)),
                        p -> {
                            double valley = p[1] - p[0] * p[0];
                            return new Point(
                                    p,
                                    -100 * valley * valley - Math.pow(1 - p[0], 2),
                                    new double[] {400 * valley * p[0] + 2 * (1 - p[0]), -200 * valley},
                                    new double[][] {{1, 0}, {0, 1}});
                        })
                .maximise();
        assertThat(optimum.at().point()).containsExactly(new double[] {1.5, 2.25}, within(1e-5));
        assertThat(optimum.held()).containsExactly(true, false);
    }
}
