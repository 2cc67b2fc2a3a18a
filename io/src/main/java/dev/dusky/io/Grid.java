package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The cells under a header, by column. */
final class Grid {
    private static final Logger LOG = LoggerFactory.getLogger(Grid.class);
    private static final int SAMPLE = 50;

    private final String name;
    private final List<String> header;
    private final List<Cells> columns;

    private Grid(String name, List<String> header) {
        this.name = name;
        this.header = header;
        columns = header.stream().map(title -> new Cells()).toList();
    }

    /** Finds the header below any title, and collects the rows under it. */
    static Grid withHeader(Stream<Row> source, String name) {
        Iterator<Row> rows = source.iterator();
        List<Row> sample = new ArrayList<>();
        while (sample.size() < SAMPLE && rows.hasNext()) {
            sample.add(rows.next());
        }
        if (sample.isEmpty()) {
            throw new InputException(name + " is empty.");
        }
        int width = sample.stream().mapToInt(Row::extent).sorted().toArray()[sample.size() / 2];
        // A title fills one cell or a few; a header fills most, or is followed at once by numbers.
        int first = IntStream.range(0, sample.size())
                .filter(i -> isHeader(sample, i, width))
                .findFirst()
                .orElse(0);
        Row headerRow = sample.get(first);
        if (headerRow.numbers() == headerRow.filled()) {
            throw new InputException("Line " + headerRow.line() + " of " + name
                    + " holds numbers where the columns' names should be. Add a header row.");
        }
        if (first > 0) {
            LOG.warn(
                    "The header of {} was taken from line {}; what stands above it was ignored.",
                    name,
                    headerRow.line());
        }
        List<Row> body = sample.subList(first + 1, sample.size());
        List<String> header = new ArrayList<>(headerRow.cells());
        if (hasRowNames(header.size(), body)) {
            header.add(0, "");
        }
        Grid grid = new Grid(name, header);
        body.forEach(grid::add);
        rows.forEachRemaining(grid::add);
        return grid;
    }

    Table toTable(ReadOptions options) {
        NumberStyle style = NumberStyle.of(header, columns, name, options);
        List<Column> named = new ArrayList<>();
        for (int j = 0; j < header.size(); j++) {
            // A column with no name, such as R's row names, cannot appear in a formula.
            if (!header.get(j).isEmpty()) {
                named.add(Column.parse(header.get(j), columns.get(j).toArray(style.reading(columns.get(j)))));
            }
        }
        return Table.of(named);
    }

    private static boolean isHeader(List<Row> sample, int index, int width) {
        Row row = sample.get(index);
        boolean aboveNumbers =
                index + 1 == sample.size() || sample.get(index + 1).numbers() > 0;
        return row.filled() >= width || (aboveNumbers && 2 * row.filled() >= width);
    }

    /** R's write.table gives the row names no cell in the header. */
    private static boolean hasRowNames(int headerWidth, List<Row> body) {
        return !body.isEmpty()
                && body.stream().allMatch(row -> row.extent() == headerWidth + 1)
                && body.stream().map(row -> row.cells().get(0)).distinct().count() == body.size();
    }

    private void add(Row row) {
        List<String> cells = row.cells();
        if (row.extent() > header.size()
                || (cells.size() < header.size()
                        && !header.subList(cells.size(), header.size()).stream().allMatch(String::isEmpty))) {
            throw new InputException("Line " + row.line() + " of " + name + " has " + cells.size()
                    + (cells.size() == 1 ? " cell" : " cells") + ", but the header has " + header.size()
                    + ". Correct the line; or, if the layout was misjudged, give --delimiter or --skip.");
        }
        if (cells.equals(header)) {
            throw new InputException("Line " + row.line() + " of " + name + " repeats the header. Remove it.");
        }
        for (int j = 0; j < columns.size(); j++) {
            columns.get(j).add(j < cells.size() ? cells.get(j) : "");
        }
    }
}
