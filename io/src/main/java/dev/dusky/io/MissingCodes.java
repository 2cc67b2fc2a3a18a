package dev.dusky.io;

import dev.dusky.data.Column;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.TextCells;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/** The codes for a missing value that the user adds. One that is a number also matches its other spellings. */
final class MissingCodes {
    static final MissingCodes NONE = new MissingCodes(List.of());

    private final Set<String> spellings;
    private final Set<Double> values;

    MissingCodes(List<String> codes) {
        spellings = codes.stream().map(TextCells::tidied).collect(Collectors.toUnmodifiableSet());
        values = spellings.stream()
                .map(MissingCodes::value)
                .filter(value -> !value.isNaN())
                .collect(Collectors.toUnmodifiableSet());
    }

    boolean isEmpty() {
        return spellings.isEmpty();
    }

    boolean holds(String cell) {
        return spellings.contains(cell) || (!values.isEmpty() && values.contains(value(cell)));
    }

    /** The same for a file whose columns come with their types. */
    StoredColumn blank(StoredColumn stored) {
        return isEmpty()
                ? stored
                : StoredColumn.ofFile(stored.title(), stored.size(), stored::written, () -> blank(stored.typed()));
    }

    private Column blank(Column column) {
        Map<String, Double> labelled = PackedColumns.labelledValues(column);
        IntPredicate isMissing = row -> {
            String cell = column.cell(row);
            return cell == null || holds(cell) || values.contains(labelled.getOrDefault(cell, Double.NaN));
        };
        return PackedColumns.blanked(column, isMissing);
    }

    /** Adding zero turns -0.0 into 0.0. */
    private static double value(String cell) {
        return Decimals.parse(cell) + 0.0;
    }
}
