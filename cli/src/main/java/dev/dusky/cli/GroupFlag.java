package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.inference.GroupFits;
import dev.dusky.inference.ReplicateRunner;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine;

/** The flag that fits a model to each group of rows. */
final class GroupFlag {
    @CommandLine.Option(
            names = "--by",
            split = ",",
            paramLabel = "COLUMN",
            description = "Fit the rows of each value of these columns apart, and write a tidy table.")
    private List<String> keys = new ArrayList<>();

    boolean isGiven() {
        return !keys.isEmpty();
    }
    /** Groups may fail; but if all do, the input is at fault. */
    Table fit(Analysis analysis, Table rows, int threads, Console console) {
        Table fits = console.withProgress(
                progress -> GroupFits.of(analysis, rows, keys, ReplicateRunner.onThreads(threads, progress)));
        Column kinds = fits.column("kind");
        long failures = IntStream.range(0, fits.rowCount())
                .filter(row -> "failure".equals(kinds.cell(row)))
                .count();
        if (failures == fits.rowCount()) {
            throw new InputException("No group could be fitted. "
                    + (failures == 0
                            ? "There are no rows."
                            : fits.column("message").cell(0)));
        }
        if (failures > 0) {
            console.err()
                    .println("dusky: Groups that could not be fitted: " + failures + ". Their rows give the reasons.");
        }
        return fits;
    }
}
