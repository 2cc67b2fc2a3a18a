package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.resources.Room;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The cells under a header, by column. */
final class Grid {
    private static final Logger LOG = LoggerFactory.getLogger(Grid.class);
    static final int SAMPLE = 50;

    private final String name;
    private final List<String> header;
    private final List<Cells> columns;

    private final boolean isSheet;
    private long cellCount;
    private long checkedCount;

    private Grid(Rows source, List<String> header) {
        name = source.name();
        isSheet = source.isSheet();
        this.header = header;
        columns = new ArrayList<>();
        header.forEach(title -> columns.add(new Cells()));
    }

    /** Finds the header below any title, and collects the rows under it. */
    static Grid withHeader(Rows source, ReadOptions options) {
        String name = source.name();
        Iterator<Row> rows = source.stream(options).iterator();
        List<Row> sample = new ArrayList<>();
        while (sample.size() < SAMPLE && rows.hasNext()) {
            sample.add(rows.next());
        }
        if (sample.isEmpty()) {
            throw new InputException(Code.FILE, name + " is empty.");
        }
        int margin = sample.stream()
                .skip(sample.size() / 2)
                .mapToInt(Row::margin)
                .min()
                .orElseThrow();
        int width = sample.stream().mapToInt(Row::extent).sorted().toArray()[sample.size() / 2]
                - (source.isSheet() ? margin : 0);
        // A title fills one cell or a few; a header fills most, or is followed at once by numbers.
        int first = IntStream.range(0, sample.size())
                .filter(i -> isHeader(sample, i, width))
                .findFirst()
                .orElse(0);
        Row headerRow = sample.get(first);
        if (headerRow.numbers() == headerRow.filled()) {
            throw new InputException(
                    Code.FILE,
                    "Line " + headerRow.line() + " of " + name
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
        if (!source.isSheet() && hasRowNames(header.size(), body)) {
            header.add(0, "");
        }
        Grid grid = new Grid(source, header);
        body.forEach(grid::add);
        rows.forEachRemaining(grid::add);
        return grid;
    }

    NumberStyle style(ReadOptions options) {
        return NumberStyle.of(header, columns, name, options);
    }

    /** Empties the grid as it goes, so that the cells and the table are never both held whole. */
    Table toTable(NumberStyle style) {
        List<Column> named = new ArrayList<>();
        for (int j = 0; j < header.size(); j++) {
            // A column with no name, such as R's row names, cannot appear in a formula.
            if (!header.get(j).isEmpty()) {
                Cells cells = columns.set(j, new Cells());
                named.add(cells.toColumn(header.get(j), style.reading(cells), name));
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
        if (!isSheet
                && (row.extent() > header.size()
                        || (cells.size() < header.size()
                                && !header.subList(cells.size(), header.size()).stream()
                                        .allMatch(String::isEmpty)))) {
            throw new InputException(
                            Code.FILE,
                            "Line " + row.line() + " of " + name + " has " + cells.size()
                                    + (cells.size() == 1 ? " cell" : " cells") + ", but the header has " + header.size()
                                    + ". Correct the line; or, if the layout was misjudged, set the delimiter"
                                    + " or the lines to skip.")
                    .withSettings("delimiter", "skip");
        }
        if (cells.equals(header)) {
            throw new InputException(
                    Code.FILE, "Line " + row.line() + " of " + name + " repeats the header. Remove it.");
        }
        cellCount += columns.size();
        if (cellCount > checkedCount) {
            // Short rows are filled out, so the size of the file does not bound the number of cells.
            checkedCount = cellCount + cellCount / 4 + 100_000;
            Room.require(8.0 * cellCount, "Reading beyond line " + row.line() + " of " + name);
        }
        for (int j = 0; j < columns.size(); j++) {
            columns.get(j).add(j < cells.size() ? cells.get(j) : "");
        }
    }
}
