package dev.dusky.reml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.spi.Settings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Commons Math's threshold for a singular matrix is absolute, so the one it is given must follow the scale. */
class VarianceEquationsTest {
    private final CellLayout layout = CellLayout.of(
            Dusky.formula("y ~ (1|a) + (1|b)")
                    .family("binomial")
                    .design(Table.of(
                            Column.numeric("y", 0, 1, 1, 0, 1, 0),
                            Column.numeric("a", 1, 1, 2, 2, 3, 3),
                            Column.numeric("b", 1, 2, 1, 2, 1, 2))),
            Settings.defaults());

    /** Equations with the solution (1, 2), whose second pivot is the gap times the scale. */
    private double[] solve(double scale, double gap) {
        return CellEstimator.solveNonNegative(
                layout, new double[][] {{scale, scale}, {scale, scale * (1 + gap)}}, new double[] {
                    3 * scale, (3 + 2 * gap) * scale
                });
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-20, 1, 1e20})
    void onlyAPivotThatIsSmallBesideTheMatrixIsRefused(double scale) {
        assertThat(solve(scale, 1e-9)).containsExactly(new double[] {1, 2}, within(1e-5));
        assertThatThrownBy(() -> solve(scale, 1e-11)).isInstanceOf(InputException.class);
    }
}
