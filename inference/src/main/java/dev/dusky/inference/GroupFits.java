package dev.dusky.inference;

import dev.dusky.Analysis;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.tidy.TidyFits;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One model fitted to each of many groups of rows, such as genes or stores. */
public final class GroupFits {
    private GroupFits() {}
    /**
     * Fits the rows of each combination of the keys' values; a missing value is a value like any other. The result has
     * the keys, then {@code method}, {@code kind}, {@code group}, {@code term}, {@code estimate}, {@code standardError}
     * and {@code message}. A note or a warning is a row of kind {@code note} or {@code warning}, and a group that
     * cannot be fitted has one row of kind {@code failure}.
     */
    public static Table of(Analysis analysis, Table data, List<String> keys, ReplicateRunner runner) {
        List<String> names = TidyFits.keyNames(keys);
        List<int[]> codes =
                keys.stream().map(key -> data.column(key).asFactor().codes()).toList();
        Map<int[], IntStream.Builder> members = new TreeMap<>(Arrays::compare);
        IntStream.range(0, data.rowCount())
                .forEach(row -> members.computeIfAbsent(
                                codes.stream().mapToInt(ofKey -> ofKey[row]).toArray(), key -> IntStream.builder())
                        .add(row));
        int[][] groups =
                members.values().stream().map(rows -> rows.build().toArray()).toArray(int[][]::new);
        List<String> used = analysis.columnsAmong(data.columnNames());
        List<TidyFits.Line[]> fits = runner.run(
                group -> TidyFits.fit(analysis, TidyFits.sorted(data.select(groups[group]), used))
                        .toArray(TidyFits.Line[]::new),
                groups.length);
        int[] firstRows = IntStream.range(0, groups.length)
                .flatMap(group -> Arrays.stream(fits.get(group)).mapToInt(line -> groups[group][0]))
                .toArray();
        List<TidyFits.Line> lines = fits.stream().flatMap(Arrays::stream).toList();
        return Table.of(Stream.concat(
                        IntStream.range(0, keys.size())
                                .mapToObj(k -> data.column(keys.get(k))
                                        .select(firstRows)
                                        .named(names.get(k))),
                        Stream.of(
                                text("method", lines, TidyFits.Line::method),
                                text("kind", lines, TidyFits.Line::kind),
                                text("group", lines, TidyFits.Line::group),
                                text("term", lines, TidyFits.Line::term),
                                Column.numeric(
                                        "estimate",
                                        lines.stream()
                                                .mapToDouble(TidyFits.Line::estimate)
                                                .toArray()),
                                Column.numeric(
                                        "standardError",
                                        lines.stream()
                                                .mapToDouble(TidyFits.Line::standardError)
                                                .toArray()),
                                text("message", lines, TidyFits.Line::message)))
                .toList());
    }

    private static Column text(String name, List<TidyFits.Line> lines, Function<TidyFits.Line, String> field) {
        return Column.text(
                name,
                lines.stream()
                        .map(field)
                        .map(cell -> cell.isEmpty() ? null : cell)
                        .toArray(String[]::new));
    }
}
