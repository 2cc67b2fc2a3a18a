package dev.dusky.request;

import dev.dusky.data.Table;
import java.util.List;

/** Which rows to use: those at a location that meet every condition. */
public record DataRequest(String location, List<Condition> conditions) {
    /** That a column has a value. */
    public record Condition(String column, String value) {}

    public DataRequest {
        conditions = List.copyOf(conditions);
    }

    public Table read(Sources sources) {
        Table table = sources.data(location);
        for (Condition condition : conditions) {
            table = table.where(condition.column(), condition.value());
        }
        return table;
    }
}
