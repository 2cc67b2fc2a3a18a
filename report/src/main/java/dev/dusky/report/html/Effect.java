package dev.dusky.report.html;

import dev.dusky.data.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The model along one predictor, perhaps for each level of another that it interacts with.
 *
 * @param curves one, or one for each of those levels
 */
record Effect(Covariate across, Optional<Covariate> series, List<Curve> curves) {
    /** Estimates with their limits, in the order of their places; NaN where there are none. */
    record Curve(double[] places, double[] estimates, double[] lower, double[] upper) {}

    /** The factors of some means' cells are these predictors, and the table has a row for each cell. */
    static Effect of(Covariate across, Optional<Covariate> series, Table cells, Table table) {
        double[] places = across.name().isEmpty() ? new double[1] : across.positionsOf(cells);
        double[] owners = series.map(by -> by.positionsOf(cells)).orElse(new double[places.length]);
        return new Effect(
                across,
                series,
                IntStream.range(0, series.map(by -> by.levels().size()).orElse(1))
                        .mapToObj(level -> IntStream.range(0, places.length)
                                .filter(row -> owners[row] == level)
                                .toArray())
                        .map(rows -> new Curve(
                                Arrays.stream(rows)
                                        .mapToDouble(row -> places[row])
                                        .toArray(),
                                table.column("estimate").select(rows).numbers(),
                                table.column("lower").select(rows).numbers(),
                                table.column("upper").select(rows).numbers()))
                        .toList());
    }

    DoubleStream estimates() {
        return curves.stream()
                .flatMapToDouble(curve -> Arrays.stream(curve.estimates()))
                .filter(Double::isFinite);
    }

    boolean hasGaps() {
        return curves.stream()
                .flatMapToDouble(curve -> Arrays.stream(curve.estimates()))
                .anyMatch(Double::isNaN);
    }

    DoubleStream limits() {
        return curves.stream()
                .flatMapToDouble(
                        curve -> DoubleStream.concat(Arrays.stream(curve.lower()), Arrays.stream(curve.upper())))
                .filter(Double::isFinite);
    }
}
