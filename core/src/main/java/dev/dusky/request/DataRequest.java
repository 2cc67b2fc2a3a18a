package dev.dusky.request;

import dev.dusky.data.Table;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Which rows to use: those at a location that meet every condition. */
public record DataRequest(String location, List<Condition> conditions) {
    /** COLUMN=VALUE, or an expression of the formula language. */
    public record Condition(String text) {
        private static final Pattern OPERATOR = Pattern.compile("^[^=]*([<>!]=|==|\\(.*=)|^[^=]*$|^=", Pattern.DOTALL);

        /** Whatever names a column and one of its values is taken so, even if it looks like an expression. */
        Table applyTo(Table table) {
            int split = text.indexOf('=');
            String column = text.substring(0, Math.max(0, split)).strip();
            String value = text.substring(split + 1).strip();
            boolean isValue = split > 0
                    && table.columnNames().contains(column)
                    && (!text.startsWith("==", split)
                            || IntStream.range(0, table.rowCount())
                                    .mapToObj(table.column(column)::cell)
                                    .anyMatch(value::equals));
            return isValue || !OPERATOR.matcher(text).find() ? table.where(column, value) : table.where(text);
        }
    }

    public DataRequest {
        conditions = List.copyOf(conditions);
    }

    public Table read(Sources sources) {
        Table table = sources.data(location);
        for (Condition condition : conditions) {
            table = condition.applyTo(table);
        }
        return table;
    }
}
