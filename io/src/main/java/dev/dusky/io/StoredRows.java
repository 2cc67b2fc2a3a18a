package dev.dusky.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Goes once through the cells of a sheet's XML, and finds the place of each. */
final class StoredRows {
    private static final int DATA = XmlPart.ROOT + 1;
    private static final int ROW = DATA + 1;
    private static final int CELL = ROW + 1;

    private final XmlPart xml;
    private final String name;
    /** The last row of the array formula that covers a column. Only an array's first cell holds its formula. */
    private final NavigableMap<Integer, Integer> arrayEnds = new TreeMap<>();

    private boolean inData;
    private int row;

    private record Place(int row, int column) {}

    StoredRows(XmlPart xml, String name) throws IOException {
        this.xml = xml;
        this.name = name;
        inData = xml.nextChild(XmlPart.ROOT, "sheetData");
    }

    /** The cells that hold something in the next row that has any; none at the end of the sheet. */
    List<StoredCell> next() throws IOException {
        while (inData) {
            if (xml.nextChild(DATA, "row")) {
                List<StoredCell> cells = row();
                if (!cells.isEmpty()) {
                    return cells;
                }
            } else {
                inData = xml.nextChild(XmlPart.ROOT, "sheetData");
            }
        }
        return List.of();
    }

    private List<StoredCell> row() throws IOException {
        int previous = row;
        // A row or a cell that does not give its place follows the one before.
        boolean placed = !xml.attribute("r").isEmpty();
        row = placed ? XmlPart.index(xml.attribute("r")) : previous + 1;
        List<StoredCell> cells = new ArrayList<>();
        int column = -1;
        while (xml.nextChild(ROW, "c")) {
            String address = xml.attribute("r");
            column++;
            if (!address.isEmpty()) {
                Place place = place(address);
                if (placed && place.row() != row) {
                    throw new IOException("its cell " + address + " is stored in row " + row);
                }
                placed = true;
                row = place.row();
                column = place.column();
            }
            FileLimits.require(Math.max(column, cells.size()) + 1L, FileLimits.COLUMNS, "cells", row, name);
            StoredCell cell = cell(column);
            if (cell.calculated() || !cell.isEmpty()) {
                cells.add(cell);
            }
        }
        if (row <= previous) {
            throw new IOException("its rows are out of order after row " + previous);
        }
        addAbsentResults(cells);
        return cells;
    }

    private StoredCell cell(int column) throws IOException {
        String type = xml.attribute("t");
        int style = Math.max(0, XmlPart.index(xml.attribute("s")));
        boolean calculated = !arrayEnds.isEmpty() && arrayEnds.getOrDefault(column, 0) >= row;
        String value = null;
        String inline = null;
        while (xml.nextChild(CELL)) {
            switch (xml.name()) {
                case "v" -> value = xml.text();
                case "is" -> inline = SheetStrings.joined(xml);
                case "f" -> {
                    calculated = true;
                    noteArray(column);
                }
                default -> {}
            }
        }
        if (inline != null && (value == null || type.equals("inlineStr"))) {
            return new StoredCell(row, column, "inlineStr", style, inline, calculated);
        }
        return new StoredCell(row, column, type.isEmpty() ? "n" : type, style, value, calculated);
    }

    private void noteArray(int first) throws IOException {
        String kind = xml.attribute("t");
        String range = xml.attribute("ref");
        if ((kind.equals("array") || kind.equals("dataTable")) && range.contains(":")) {
            Place last = place(range.substring(range.indexOf(':') + 1).replace("$", ""));
            FileLimits.require(last.column() + 1L, FileLimits.COLUMNS, "cells", row, name);
            for (int column = first; column <= last.column(); column++) {
                arrayEnds.put(column, last.row());
            }
        }
    }

    /** A writer that does not calculate may leave out all of an array but its first cell. */
    private void addAbsentResults(List<StoredCell> cells) {
        if (arrayEnds.isEmpty()) {
            return;
        }
        arrayEnds.values().removeIf(end -> end < row);
        BitSet present = new BitSet();
        cells.forEach(cell -> present.set(cell.column()));
        for (int column : arrayEnds.keySet()) {
            if (!present.get(column)) {
                cells.add(new StoredCell(row, column, "n", 0, null, true));
            }
        }
    }

    private Place place(String address) throws IOException {
        int column = 0;
        int at = 0;
        for (; at < address.length() && at < 4 && address.charAt(at) >= 'A' && address.charAt(at) <= 'z'; at++) {
            int letter = (address.charAt(at) | ' ') - 'a';
            column = letter < 26 ? 26 * column + letter + 1 : -FileLimits.COLUMNS;
        }
        int line = XmlPart.index(address.substring(at));
        if (column < 1 || line < 1) {
            throw new IOException("a cell near row " + Math.max(1, row) + " has an impossible address");
        }
        return new Place(line, column - 1);
    }
}
