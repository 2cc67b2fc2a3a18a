package dev.dusky.it.benchmark;

import dev.dusky.Analysis;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.io.Tables;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Workers;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** What is timed besides the workloads. */
final class OtherFigures {
    private static final int ORDER = 1128;

    private OtherFigures() {}

    static void print() {
        System.out.println("\n| task | seconds |\n|---|--:|");
        Workload salamander = Workload.SALAMANDER;
        Table data = Tables.read(salamander.file());
        Analysis analysis = salamander.analysis();
        time("salamander, `laplace`", 4, () -> analysis.fit(data));
        time(
                "salamander, `laplace` without its accuracy check",
                1,
                () -> analysis.option("accuracy-check", "off").fit(data));
        for (String method : List.of(
                "reml-exact",
                "reml-taylor",
                "reml-taylor-1",
                "moments",
                "hierarchical",
                "additive",
                "linearised",
                "qmc",
                "gibbs")) {
            time(
                    "salamander, `" + method + "`",
                    List.of("qmc", "gibbs").contains(method) ? 4 : 1,
                    () -> analysis.method(method).fit(data));
        }
        Fit fit = analysis.fit(data);
        time(
                "salamander, 1,000 bootstrap refits",
                4,
                () -> Intervals.bootstrap(
                        fit,
                        0.95,
                        1000,
                        1,
                        ReplicateRunner.onThreads(fit.settings().threads(), (task, share) -> {})));
        time("reading 100,000 rows of six columns", 2, () -> Tables.read(Workload.NESTED_100K.file()));
        time("reading a million rows of six columns", 4, () -> Tables.read(Workload.NESTED_1M.file()));
        Path digits = Workload.DATA.resolve("digits-500k.csv");
        time("reading 500,000 rows of six columns, four of 15 digits", 4, () -> {
            Table rows = Tables.read(digits);
            rows.columnNames().forEach(rows::column);
        });
        for (Workload nested : List.of(Workload.NESTED_100K, Workload.NESTED_1M)) {
            Table rows = Tables.read(nested.file());
            time(
                    nested.label() + ", with no limit on the heap",
                    15,
                    () -> nested.analysis().fit(rows));
        }
        denseKernels();
    }

    private static void denseKernels() {
        double[][] matrix = new double[ORDER][ORDER];
        IntStream.range(0, ORDER)
                .forEach(i -> Arrays.setAll(matrix[i], j -> (i == j ? 1 : 0) + 1.0 / (1 + Math.abs(i - j))));
        Workers workers = new Workers(Runtime.getRuntime().availableProcessors());
        time("Cholesky factor and inverse of order 1,128", 2, () -> {
            DenseCholesky cholesky = new DenseCholesky(Vectors.copy(matrix), workers);
            cholesky.factor();
            cholesky.inverse();
        });
        time(
                "the same by EJML",
                3,
                () -> CommonOps_DDRM.invertSPD(new DMatrixRMaj(matrix), new DMatrixRMaj(ORDER, ORDER)));
    }

    private static void time(String task, double period, Runnable action) {
        System.out.println("| " + task + " | " + Benchmarks.figure(Clock.warmSeconds(period, action)) + " |");
    }
}
