package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.design.Response;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.internal.text.TextCells;
import java.util.List;
import java.util.Optional;

/** The one implementation of {@link Response}. */
record EvaluatedResponse(
        String label,
        Optional<String> wrapper,
        List<Column> columns,
        double[] weights,
        Optional<Column> strata,
        int[] rowNumbers)
        implements Response {
    @Override
    public int rowCount() {
        return weights.length;
    }

    @Override
    public double[] weights() {
        return weights.clone();
    }

    @Override
    public InputException invalid(Column column, int row, String requirement) {
        InputException fault = new InputException(
                Code.DATA,
                "The response '" + column.name() + "' is '" + column.cell(row) + "' in row " + rowNumbers[row]
                        + ", but " + requirement + "."
                        + (PackedColumns.labelledValues(column).isEmpty()
                                ? ""
                                : " That is a value label; as.numeric(" + column.name() + ") gives the codes."));
        return TextCells.isPlaceholder(String.valueOf(column.cell(row))) ? fault.withSettings("missing") : fault;
    }
}
