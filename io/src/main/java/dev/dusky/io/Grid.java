package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.internal.resources.Room;
import dev.dusky.internal.tables.StoredTables;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The cells under a header, by column. */
final class Grid {
    /** From so many rows the size of the rest is foreseen. */
    private static final int TYPICAL_ROWS = 5000;

    private final Rows source;
    private final List<String> header;
    private final List<Cells> columns = new ArrayList<>();
    private long cellCount;
    private long checkedCount;

    private Grid(Rows source, List<String> header) {
        this.source = source;
        this.header = header;
        header.forEach(title -> columns.add(new Cells(title, source.name())));
    }

    /** The table under the header. No column has a type yet. */
    static Table read(Rows source, ReadOptions options) {
        Iterator<Row> rows = source.stream(options).iterator();
        List<Row> sample = new ArrayList<>();
        while (sample.size() < Header.SAMPLE && rows.hasNext()) {
            sample.add(rows.next());
        }
        int place = Header.find(sample, source);
        Row names = sample.get(place);
        Predicate<Row> isKept = new RowSkip(names, options.skippedRows, source.isSheet());
        List<Row> body = sample.stream().skip(place + 1L).filter(isKept).toList();
        List<String> header = new ArrayList<>(names.cells());
        if (!source.isSheet() && RowNames.arePresent(names, body, source.name())) {
            header.add(0, "");
        }
        Grid grid = new Grid(source, header);
        body.forEach(grid::add);
        Optional<PlainLines> plain = body.isEmpty() || !rows.hasNext()
                ? Optional.empty()
                : source.plainLines(RowSkip.end(body.get(body.size() - 1), source.isSheet()) + 1, header);
        plain.ifPresent(grid::add);
        if (plain.filter(PlainLines::isFinished).isEmpty()) {
            long first = plain.map(PlainLines::line).orElse(0L);
            rows.forEachRemaining(row -> {
                if (row.line() >= first && isKept.test(row)) {
                    grid.add(row);
                }
            });
        }
        return grid.toTable(options);
    }

    private void add(PlainLines lines) {
        while (lines.addNext(columns)) {
            if (columns.get(0).size() == TYPICAL_ROWS && Room.isAmple(8.0 * cellCount / lines.progress())) {
                columns.forEach(cells -> cells.expect(1.05 / lines.progress()));
            }
            cellCount += columns.size();
            requireRoom(lines.line() - 1);
        }
    }

    private Table toTable(ReadOptions options) {
        DecimalMarks marks = new DecimalMarks(columns, source, options);
        // Where even the measurements are in quotes, quotes say nothing.
        boolean quotesAll = columns.stream().noneMatch(Cells::hasBareNumber)
                && columns.stream()
                        .anyMatch(
                                cells -> cells.isQuoted() && cells.holdAny(".,") && NumberStyle.POINT.readsMost(cells));
        return StoredTables.of(columns.stream()
                .filter(cells -> !cells.title().isEmpty() || !cells.isBlank())
                .map(cells -> cells.isQuoted() && !quotesAll
                        ? cells.stored(marks, options.missing).quoted()
                        : cells.stored(marks, options.missing))
                .toList());
    }

    private void add(Row row) {
        List<String> cells = row.cells();
        String name = source.name();
        if (!source.isSheet()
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
                    .withSettings("delimiter", "skip", "skip-rows");
        }
        if (cells.equals(header)) {
            throw new InputException(
                            Code.FILE, "Line " + row.line() + " of " + name + " repeats the header. Remove it.")
                    .withSettings("skip-rows");
        }
        while (source.isSheet() && columns.size() < row.extent()) {
            cellCount += columns.get(0).size();
            requireRoom(row.line());
            columns.add(columns.get(0).blankBeside());
        }
        cellCount += columns.size();
        requireRoom(row.line());
        for (int place = 0; place < columns.size(); place++) {
            columns.get(place).add(row, place);
        }
    }

    /** Short rows are filled out, so the size of the file does not bound the number of cells. */
    private void requireRoom(long line) {
        if (cellCount > checkedCount) {
            checkedCount = cellCount + cellCount / 4 + 100_000;
            Room.require(8.0 * cellCount, "Reading beyond line " + line + " of " + source.name());
        }
    }
}
