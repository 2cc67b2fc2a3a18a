package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.inference.GroupFits;
import dev.dusky.internal.tidy.TidyFits;
import dev.dusky.request.Request;
import dev.dusky.request.Sources;
import dev.dusky.request.Wanted;
import jakarta.inject.Inject;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.IntStream;

/** Fits a model to each group of rows. */
final class GroupTable {
    private final Tasks tasks;
    private final PrintWriter err;

    @Inject
    GroupTable(Tasks tasks, Console console) {
        this.tasks = tasks;
        err = console.err();
    }

    /** Groups may fail; but if all do, the input is at fault. */
    Table fit(Request<Wanted.Fitting> request, Sources sources) {
        Analysis analysis = request.analysis(sources);
        Table rows = request.data().read(sources);
        Table fits = tasks.withRunner(
                request.model().settings().threads(),
                runner -> GroupFits.of(analysis, rows, request.wanted().by(), runner));
        Column kinds = fits.column("kind");
        long failures = IntStream.range(0, fits.rowCount())
                .filter(row -> "failure".equals(kinds.cell(row)))
                .count();
        faults(fits).forEach(fault -> err.println("dusky: " + fault));
        if (failures == fits.rowCount() && faults(fits).isEmpty()) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    "No group could be fitted. "
                            + (failures == 0
                                    ? "There are no rows."
                                    : fits.column("message").cell(0)));
        }
        if (failures > 0) {
            err.println("dusky: Groups that could not be fitted: " + failures + ". Their rows give the reasons.");
        }
        return fits;
    }

    /** The messages of the failures that are faults in a program, each once. */
    static List<String> faults(Table fits) {
        return IntStream.range(0, fits.rowCount())
                .filter(row -> "failure".equals(fits.column("kind").cell(row))
                        && TidyFits.FAULT.equals(fits.column("term").cell(row)))
                .mapToObj(row -> String.valueOf(fits.column("message").cell(row)))
                .distinct()
                .toList();
    }
}
