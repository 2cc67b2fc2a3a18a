package dev.dusky.cli;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.Recipe;
import dev.dusky.formula.Formula;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.internal.tables.StoredTables;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows that simulate writes: each of the user's once for each observation, and once if the model left it out. */
final class SimulatedRows {
    private static final int LEFT_OUT = -1;

    private final Table given;
    private final Recipe recipe;

    /** For each row written, the given row that it repeats, and its row in the design. */
    private final int[] sources;

    private final int[] observations;

    /** The given rows must be numbered from one, and the design be a simulator's for them. */
    SimulatedRows(Table given, Design design) {
        this.given = given;
        recipe = design.recipe();
        sources = new int[design.rowCount() + design.droppedRows()];
        observations = new int[sources.length];
        Table used = design.data();
        int written = 0;
        int next = 0;
        for (int row = 0; row < given.rowCount(); row++) {
            int first = written;
            while (next < used.rowCount() && used.rowNumber(next) == row + 1) {
                observations[written++] = next++;
            }
            if (written == first) {
                observations[written++] = LEFT_OUT;
            }
            Arrays.fill(sources, first, written, row);
        }
    }

    /** A simulated response, missing in the rows that were left out. */
    Column place(String name, Column response) {
        @Nullable String[] cells = new String[sources.length];
        Arrays.setAll(cells, row -> observations[row] == LEFT_OUT ? null : response.cell(observations[row]));
        return Column.parse(name, cells);
    }

    /** The user's columns. If rows are repeated, their weights become 1, and standard error says so. */
    Table untabulated(String weights) {
        if (sources.length == given.rowCount()) {
            return given;
        }
        Table repeated = given.select(sources);
        String said = "The weights '" + weights + "' are frequencies, so there is one row for each observation";
        if (isInFormula(weights)) {
            Outcomes.note(List.of(said + ". The formula uses that column too, so it is unchanged: "
                    + "fit these rows without --weights."));
            return repeated;
        }
        Outcomes.note(List.of(said + ", with '" + weights + "' set to 1."));
        Column frequencies = repeated.column(weights);
        @Nullable String[] cells = new String[sources.length];
        Arrays.setAll(cells, row -> observations[row] == LEFT_OUT ? frequencies.cell(row) : "1");
        return StoredTables.of(StoredTables.columns(repeated).stream()
                .map(column -> column.title().equals(weights) ? StoredColumn.of(Column.parse(weights, cells)) : column)
                .toList());
    }

    private boolean isInFormula(String column) {
        Formula formula = Formula.parse(recipe.formula());
        return formula.responseColumns().contains(column)
                || recipe.referenceValues().stream().map(Column::name).anyMatch(column::equals)
                || formula.groupColumns().contains(column);
    }
}
