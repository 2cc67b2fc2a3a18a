package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import dev.dusky.inference.Simulator;
import dev.dusky.io.SavedFits;
import dev.dusky.io.Tables;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Predictions at new times and places against Henderson's formulas on dense matrices, at the fit's own variances. */
class KrigingTest {
    private static final Table FIELD = Tables.read(Fixtures.TRIAL.resolveSibling("field.csv"));

    /** A fitted place, places between and beyond them, a new rater, and a new group. */
    private static final Table NEW = Table.of(
            Column.numeric("g", 1, 1, 2, 2, 1, 3),
            Column.numeric("east", FIELD.column("east").numbers()[0], 3.33, -1, 12, 5.55, 5),
            Column.numeric("north", FIELD.column("north").numbers()[0], 4.44, 2, 9, 5, 5),
            Column.numeric("step", FIELD.column("step").numbers()[0], 24, -2, 53, 31, 60),
            Column.numeric("rater", 1, 2, 3, 4, 7, 5),
            Column.numeric("x", 0, 1, -1, 0.5, 2, 1));

    @TempDir
    private Path folder;

    private static double at(Table table, String column, int row) {
        return table.column(column).numbers()[row];
    }

    private static double covariance(Fit fit, Table left, int i, Table right, int j) {
        ToDoubleFunction<String> gap = name -> Math.abs(at(left, name, i) - at(right, name, j));
        RandomEffects term = fit.randomEffects().get(0);
        double own = term.parameters().get(0).estimate();
        double distance = Math.hypot(gap.applyAsDouble("east"), gap.applyAsDouble("north"));
        double correlation = switch (term.structure()) {
            case "ar1" -> Math.pow(own, gap.applyAsDouble("step"));
            case "ou" -> Math.exp(-own * gap.applyAsDouble("step"));
            case "exp" -> Math.exp(-distance / own);
            default -> Math.exp(-Math.pow(distance / own, 2));
        };
        return (gap.applyAsDouble("g") == 0 ? term.covariance()[0][0] * correlation : 0)
                + (gap.applyAsDouble("rater") == 0 ? fit.randomEffects().get(1).covariance()[0][0] : 0);
    }

    private static RealMatrix covariances(Fit fit, Table left, Table right) {
        return MatrixUtils.createRealMatrix(IntStream.range(0, left.rowCount())
                .mapToObj(i -> IntStream.range(0, right.rowCount())
                        .mapToDouble(j -> covariance(fit, left, i, right, j))
                        .toArray())
                .toArray(double[][]::new));
    }

    private static RealMatrix fixedColumns(Table table) {
        return MatrixUtils.createRealMatrix(Arrays.stream(table.column("x").numbers())
                .mapToObj(x -> new double[] {1, x})
                .toArray(double[][]::new));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "y; exp(0 + numFactor(east, north)|g)",
                "y; gau(0 + numFactor(east, north)|g)",
                "z; ou(0 + step|g)",
                "z; ar1(0 + factor(step, levels = -500:600)|g)",
                "z; ar1(0 + factor(step)|g)"
            })
    void aNewPlaceIsConditionalOnTheFittedOnes(String response, String term) {
        // Rows with no response name every occasion of the narrow term.
        Table data = term.equals("ar1(0 + factor(step)|g)") ? withEveryStep() : FIELD;
        Fit fit = Dusky.formula(response + " ~ x + " + term + " + (1|rater)").fit(data);
        RealMatrix inverse = MatrixUtils.inverse(covariances(fit, FIELD, FIELD)
                .add(MatrixUtils.createRealIdentityMatrix(FIELD.rowCount())
                        .scalarMultiply(fit.dispersion().orElseThrow())));
        RealMatrix x = fixedColumns(FIELD);
        RealMatrix ofFixed = MatrixUtils.inverse(x.transpose().multiply(inverse).multiply(x));
        RealMatrix cross = covariances(fit, NEW, FIELD);
        RealMatrix weights = cross.multiply(inverse);
        RealMatrix left = fixedColumns(NEW).subtract(weights.multiply(x));
        double[] expected = weights.add(
                        left.multiply(ofFixed).multiply(x.transpose()).multiply(inverse))
                .operate(FIELD.column(response).numbers());
        RealMatrix errors = covariances(fit, NEW, NEW)
                .subtract(weights.multiply(cross.transpose()))
                .add(left.multiply(ofFixed).multiply(left.transpose()));
        Path file = folder.resolve("fit.json");
        SavedFits.save(fit, file);
        for (Fit each : List.of(fit, SavedFits.load(file))) {
            Table predicted =
                    Predictions.of(each, NEW, Averaging.CONDITIONAL, Scale.LINK).table();
            assertThat(predicted.column("prediction").numbers()).containsExactly(expected, within(1e-6));
            assertThat(predicted.column("standardError").numbers())
                    .containsExactly(
                            IntStream.range(0, expected.length)
                                    .mapToDouble(row -> Math.sqrt(errors.getEntry(row, row)))
                                    .toArray(),
                            within(1e-6));
        }
    }

    private static Table withEveryStep() {
        return Table.of(FIELD.columnNames().stream()
                .map(name -> Column.numeric(
                        name,
                        DoubleStream.concat(
                                        Arrays.stream(FIELD.column(name).numbers()),
                                        IntStream.rangeClosed(1, 50)
                                                .mapToDouble(step -> name.equals("step") ? step : Double.NaN))
                                .toArray()))
                .toList());
    }

    @Test
    void anOccasionBetweenTwoStepsHasNoPlace() {
        Fit fit = Dusky.formula("z ~ ar1(0 + factor(step)|g)").fit(withEveryStep());
        Table between = Table.of(Column.numeric("g", 1), Column.numeric("step", 2.5));
        assertThatThrownBy(() -> Predictions.of(fit, between, Averaging.CONDITIONAL, Scale.LINK))
                .hasMessageContaining("'2.5' in row 1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"exp(0 + numFactor(east, north)|g); y", "ou(0 + step|g); z"})
    void simulatedResponsesHaveTheFittedCovariance(String term, String response) {
        Fit fit = Dusky.formula(response + " ~ x + " + term + " + (1|rater)").fit(FIELD);
        Simulator simulator = Simulator.from(fit);
        int draws = 4000;
        RealMatrix drawn = new Covariance(IntStream.range(0, draws)
                        .mapToObj(draw -> simulator.responses(1, draw).get(0).numbers())
                        .toArray(double[][]::new))
                .getCovarianceMatrix();
        RealMatrix expected = covariances(fit, FIELD, FIELD);
        double variance = expected.getEntry(0, 0) + fit.dispersion().orElseThrow();
        for (int row = 1; row < FIELD.rowCount(); row++) {
            assertThat(drawn.getEntry(row, row - 1))
                    .isCloseTo(expected.getEntry(row, row - 1), within(4 * variance * Math.sqrt(2.0 / draws)));
        }
    }

    @Test
    void datesAndNumbersAreNotMixed() {
        Table numbered = Table.of(
                Column.numeric("y", 1, 2, 4, 3, 5, 4),
                Column.numeric("t", 1, 2, 3, 5, 6, 8),
                Column.numeric("g", 1, 1, 1, 1, 1, 1));
        Table dated = Fixtures.with(
                numbered,
                Column.text(
                        "t",
                        IntStream.of(1, 2, 3, 5, 6, 8)
                                .mapToObj(day -> "2020-01-0" + day)
                                .toArray(String[]::new)));
        for (Analysis analysis : List.of(
                Dusky.formula("y ~ ou(0 + t|g)"),
                Dusky.formula("y ~ ou(0 + numFactor(t)|g)"),
                Dusky.formula("y ~ 1").residual("ou(t)"))) {
            assertThatThrownBy(() -> Predictions.of(analysis.fit(numbered), dated, Averaging.CONDITIONAL, Scale.LINK))
                    .hasMessageContaining("'t' held numbers");
            assertThatThrownBy(() -> Predictions.of(analysis.fit(dated), numbered, Averaging.CONDITIONAL, Scale.LINK))
                    .hasMessageContaining("'t' held dates");
        }
    }
}
