package dev.dusky.report.html;

import dev.dusky.data.Column;
import dev.dusky.report.content.Headers;
import dev.dusky.report.content.ResultTable;
import dev.dusky.report.content.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Collects a table column by column. A column with nothing in it is left out, and a long table is cut short. */
final class GridBuilder<T> {
    private static final int MOST_ROWS = 200;
    private static final int MOST_PADDING = 5;

    private final int total;
    private final List<T> rows;
    private final List<Page.Heading> headings = new ArrayList<>();
    private final List<List<Page.Cell>> columns = new ArrayList<>();

    private Function<T, String> notes = row -> "";
    private Predicate<T> alarming = row -> false;

    GridBuilder(List<T> rows) {
        total = rows.size();
        this.rows = rows.subList(0, Math.min(total, MOST_ROWS));
    }

    /** All the columns of a table, with words for headings. */
    static GridBuilder<Integer> of(ResultTable table) {
        GridBuilder<Integer> grid = new GridBuilder<>(
                IntStream.range(0, table.table().rowCount()).boxed().toList());
        for (Column column : table.filledColumns()) {
            String words = Headers.inWords(column.name());
            String title = words.length() <= 2 ? words : Wording.capitalised(words);
            if (column.isNumeric()) {
                double[] values = column.numbers();
                boolean whole =
                        Arrays.stream(values).allMatch(value -> value == Math.rint(value) || Double.isNaN(value));
                grid.numbers(
                        title,
                        row -> values[row],
                        table.holdsPValues(column)
                                ? Rounding::probability
                                : whole ? Rounding::wholeOrNumber : Rounding::number);
            } else {
                grid.text(title, row -> Objects.requireNonNullElse(column.cell(row), ""));
            }
        }
        return grid;
    }

    GridBuilder<T> text(String title, Function<T, String> text) {
        return add(new Page.Heading(title, false), rows.stream().map(text).toList());
    }

    GridBuilder<T> numbers(String title, ToDoubleFunction<T> value) {
        return numbers(title, value, Rounding::number);
    }

    GridBuilder<T> numbers(String title, ToDoubleFunction<T> value, DoubleFunction<String> rounding) {
        return add(
                new Page.Heading(title, true),
                rows.stream().mapToDouble(value).mapToObj(rounding).toList());
    }

    GridBuilder<T> notes(Function<T, String> ofRow) {
        notes = ofRow;
        return this;
    }

    GridBuilder<T> alarming(Predicate<T> which) {
        alarming = which;
        return this;
    }

    /** The table, or none if it is empty. */
    List<Page.Grid> build(String title, String caption) {
        if (columns.isEmpty()) {
            return List.of();
        }
        String cut = total > rows.size()
                ? " These are the first " + rows.size() + " of " + Rounding.count(total) + " rows."
                : "";
        return List.of(new Page.Grid(
                title,
                (caption + cut).strip(),
                List.copyOf(headings),
                IntStream.range(0, rows.size())
                        .mapToObj(row -> new Page.Row(
                                columns.stream().map(column -> column.get(row)).toList(),
                                notes.apply(rows.get(row)),
                                alarming.test(rows.get(row))))
                        .toList()));
    }

    private GridBuilder<T> add(Page.Heading heading, List<String> texts) {
        if (texts.stream().anyMatch(text -> !text.isEmpty())) {
            int most = texts.stream().mapToInt(GridBuilder::decimals).max().orElse(0);
            headings.add(heading);
            columns.add(texts.stream()
                    .map(text ->
                            new Page.Cell(text, text.contains("e") ? 0 : Math.min(MOST_PADDING, most - decimals(text))))
                    .toList());
        }
        return this;
    }

    private static int decimals(String number) {
        return number.contains(".") && !number.contains("e") ? number.length() - number.indexOf('.') - 1 : 0;
    }
}
