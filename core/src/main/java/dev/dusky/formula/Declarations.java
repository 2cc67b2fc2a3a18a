package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Contrasts;
import dev.dusky.data.Table;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.internal.tables.StoredTables;
import dev.dusky.internal.text.Names;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of the columns, since a file does not: which are factors, in what order and with what contrasts.
 *
 * @param usual the contrasts of the factors that have none of their own
 */
public record Declarations(
        Map<String, Factor> factors,
        Map<String, Contrasts> contrasts,
        @Nullable Contrasts usual) implements Serializable {
    public static final Declarations NONE = new Declarations(Map.of(), Map.of(), null);

    /** No levels stand for the column's own, sorted. */
    public record Factor(List<String> levels, boolean ordered) implements Serializable {}

    public Declarations withFactor(String column, Factor factor) {
        return new Declarations(with(factors, column, factor, "declared a factor"), contrasts, usual);
    }

    public Declarations withContrasts(String column, Contrasts coding) {
        return new Declarations(factors, with(contrasts, column, coding, "given contrasts"), usual);
    }

    public Declarations withUsual(Contrasts coding) {
        return new Declarations(factors, contrasts, coding);
    }

    public boolean names(String column) {
        return factors.containsKey(column) || contrasts.containsKey(column);
    }

    /** The table with these columns as declared. One that is never used is never checked. */
    Table applyTo(Table table) {
        if (factors.isEmpty() && contrasts.isEmpty()) {
            return table;
        }
        for (String name : Stream.concat(factors.keySet().stream(), contrasts.keySet().stream())
                .sorted()
                .toList()) {
            if (!table.columnNames().contains(name)) {
                throw new InputException(Code.SETTING, Names.unknown("column", name, table.columnNames()))
                        .withSettings(setting(name));
            }
        }
        return StoredTables.with(
                table,
                StoredTables.columns(table).stream()
                        .map(stored -> names(stored.title())
                                ? StoredColumn.ofFile(
                                        stored.title(),
                                        stored.size(),
                                        stored::written,
                                        () -> declared(stored.typed(), table))
                                : stored)
                        .toList());
    }

    private Column declared(Column column, Table table) {
        Factor factor = factors.get(column.name());
        Column declared = column;
        if (factor != null) {
            List<String> levels = factor.levels;
            declared = levels.isEmpty()
                    ? (column.hasMeaningfulOrder() ? column : Factors.byValue(column))
                    : Factors.like(
                            column,
                            Factors.of(
                                    levels,
                                    Factors.codes(
                                            column,
                                            levels,
                                            row -> new InputException(
                                                            Code.DATA,
                                                            "'" + column.name() + "' is '" + column.cell(row)
                                                                    + "' in row " + table.rowNumber(row)
                                                                    + ", which is not among its declared levels: "
                                                                    + Names.list(levels) + ".")
                                                    .withSettings(setting(column.name())))));
            declared = (factor.ordered ? declared.asOrdered() : declared).named(column.name());
        }
        Contrasts coding = contrasts.get(column.name());
        return coding == null ? declared : declared.withContrasts(coding);
    }

    private String setting(String column) {
        Factor factor = factors.get(column);
        return factor == null ? "contrasts" : factor.ordered ? "ordered" : "factor";
    }

    private static <T> Map<String, T> with(Map<String, T> byColumn, String column, T value, String what) {
        Map<String, T> more = new HashMap<>(byColumn);
        T earlier = more.put(column, value);
        if (earlier != null && !earlier.equals(value)) {
            throw new InputException(Code.SETTING, "'" + column + "' is " + what + " twice, in different ways.");
        }
        return Map.copyOf(more);
    }
}
