package dev.dusky.contracts;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;

/** A simulated trial with many kinds of response: 16 sites of 5 subjects, each seen 4 times. */
final class SampleData {
    static final int SITES = 16;
    static final int VISITS = 4;
    private static final int ROWS_PER_SITE = 5 * VISITS;
    private static final int ROWS = SITES * ROWS_PER_SITE;
    static final Table TABLE = simulate(new RandomDataGenerator(new Well19937c(11)));

    private SampleData() {}

    private static Table simulate(RandomDataGenerator random) {
        double[] site = values(row -> random.nextGaussian(0, 0.7));
        double[] subject = values(row -> random.nextGaussian(0, 0.5));
        double[] x = values(row -> random.nextGaussian(0, 1));
        double[] eta = values(
                row -> 0.5 * x[row] + (row % 3 == 1 ? 0.4 : 0) + site[row / ROWS_PER_SITE] + subject[row / VISITS]);
        double[] trials = values(row -> random.nextInt(5, 12));
        return Table.of(
                labels("site", row -> row / ROWS_PER_SITE),
                labels("subject", row -> row / VISITS),
                labels("arm", row -> row % 3),
                column("visit", row -> 1 + row % VISITS),
                Column.numeric("x", x),
                column("w", row -> random.nextInt(1, 3)),
                Column.numeric("trials", trials),
                column("hits", row -> random.nextBinomial((int) trials[row], logistic(eta[row]))),
                column("binary", row -> random.nextBinomial(1, logistic(eta[row]))),
                column("time", row -> Math.ceil(random.nextExponential(10 * Math.exp(-eta[row] / 1.5)))),
                column("status", row -> random.nextBinomial(1, 0.8)),
                column("fraction", row -> random.nextBeta(12 * logistic(eta[row] / 2), 12 * logistic(-eta[row] / 2))),
                column("count", row ->
                        (double) random.nextPoisson(Math.exp(1.2 + eta[row] / 2 + random.nextGaussian(0, 0.3)))),
                column("spread", row ->
                        (double) random.nextPoisson(random.nextGamma(2, Math.exp(1 + eta[row] / 2) / 2))),
                column("grade", row -> 1 + random.nextBinomial(3, logistic(eta[row]))));
    }

    private static double logistic(double value) {
        return 1 / (1 + Math.exp(-value));
    }

    private static double[] values(IntToDoubleFunction ofRow) {
        return IntStream.range(0, ROWS).mapToDouble(ofRow).toArray();
    }

    private static Column column(String name, IntToDoubleFunction ofRow) {
        return Column.numeric(name, values(ofRow));
    }

    private static Column labels(String name, IntUnaryOperator ofRow) {
        return Column.text(
                name,
                IntStream.range(0, ROWS)
                        .mapToObj(row -> name + ofRow.applyAsInt(row))
                        .toArray(String[]::new));
    }
}
