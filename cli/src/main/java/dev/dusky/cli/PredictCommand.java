package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.formula.Formula;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Predictions;
import dev.dusky.internal.text.Names;
import dev.dusky.io.SavedFits;
import dev.dusky.report.Format;
import dev.dusky.report.TableReport;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "predict",
        description = "Adds predictions from a saved fit to each row of a table.",
        sortOptions = false,
        abbreviateSynopsis = true)
final class PredictCommand implements Callable<Integer> {

    @CommandLine.Parameters(index = "0", paramLabel = "SAVED_FIT", description = "A file written by fit --save.")
    private String saved = "";

    @Mixin
    private final DataFlags data;

    @Mixin
    private MeanFlags mean = new MeanFlags();

    @CommandLine.Option(
            names = "--level",
            paramLabel = "LEVEL",
            description = "Add the limits of each mean at this confidence level, such as 0.95.")
    private @Nullable Double level;

    @Mixin
    private final FormatFlag format;

    @Inject
    PredictCommand(DataFlags data, FormatFlag format) {
        this.data = data;
        this.format = format;
    }

    @Override
    public Integer call() {
        ResultWriter writer = format.writer(Format.CSV);
        Fit fit = SavedFits.load(FileSources.path(saved));
        Table rows = data.request().read(data.sources());
        Averaging averaging = mean.averaging(fit, Averaging.CONDITIONAL);
        for (String column : Formula.parse(fit.formula()).groupColumns()) {
            if (averaging == Averaging.CONDITIONAL && !rows.columnNames().contains(column)) {
                throw new InputException(
                        Code.SETTING,
                        Names.unknown("column", column, rows.columnNames())
                                + " To predict without groups, give --averaging population or zero.");
            }
        }
        Predictions predictions = level == null
                ? Predictions.of(fit, rows, mean.type(), averaging, mean.scale())
                : Predictions.of(fit, rows, mean.type(), averaging, mean.scale(), level);
        Outcomes.note(fit.notes());
        Outcomes.warn(fit.warnings());
        ResultNotes.tell(predictions.table().column("prediction"), predictions.notes());
        List<String> used =
                fit.recipe().referenceValues().stream().map(Column::name).toList();
        writer.write(TableReport.of(Joined.beside(
                Joined.withNumbers(rows, used, format.chosen(Format.CSV)), sparingNote(predictions.table(), rows))));
        return Outcomes.status(fit);
    }

    /** The result's note comes and goes with the data, so it must not take the name of the user's own column. */
    private static Table sparingNote(Table results, Table rows) {
        return Table.of(results.columnNames().stream()
                .map(name -> results.column(name)
                        .named(name.equals("note") && rows.columnNames().contains(name) ? "predictionNote" : name))
                .toList());
    }
}
