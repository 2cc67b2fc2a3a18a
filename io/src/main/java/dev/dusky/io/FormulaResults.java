package dev.dusky.io;

import dev.dusky.io.Remark.Doubt;
import dev.dusky.io.Remark.Fault;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which stored results of a sheet's formulas can be trusted. A program that cannot calculate stores nothing or
 * zero, and asks for the workbook to be calculated when it is opened. Programs that do supply results ask the same, so
 * a zero is taken for a result only if other formulas of its column have results that no placeholder would be.
 */
final class FormulaResults {
    /** LibreOffice keeps a placeholder unless it is told to recalculate. */
    private static final String REMEDY = "the workbook in a spreadsheet program, recalculate it (in LibreOffice, with"
            + " Recalculate Hard) and save it.";

    private final Workbook workbook;
    private final String part;
    private final String name;
    private @Nullable Supplied supplied;

    /** The columns in which some formula has a true result, of any type and of a number. */
    private record Supplied(BitSet any, BitSet numbers) {}

    FormulaResults(Workbook workbook, String part, String name) {
        this.workbook = workbook;
        this.part = part;
        this.name = name;
    }

    /** What is to be said of a calculated cell, if anything. */
    @Nullable
    Remark remark(StoredCell cell) throws IOException {
        if (!cell.mayBePlaceholder()) {
            return null;
        }
        String subject = "Cell " + cell.address() + " of " + name + " has a formula ";
        boolean suspect = workbook.uncalculated();
        if (cell.value() == null
                || (suspect
                        && cell.isEmpty()
                        && (cell.isNumber() || !supplied().any().get(cell.column())))) {
            return new Fault(subject + "with no result. Open " + REMEDY);
        }
        if (cell.isEmpty()) {
            return new Doubt(
                    subject + "with an empty result, which is read as missing. If that is wrong, open " + REMEDY);
        }
        if (!suspect) {
            return null;
        }
        return supplied().numbers().get(cell.column())
                ? new Doubt(subject + "whose stored result, 0, may be a placeholder, as the workbook asks to be"
                        + " recalculated. To be sure, open " + REMEDY)
                : new Fault(subject + "that was not calculated: its stored 0 is a placeholder. Open " + REMEDY);
    }

    /** Takes a pass of its own, which most sheets never need. */
    private Supplied supplied() throws IOException {
        if (supplied == null) {
            Supplied found = new Supplied(new BitSet(), new BitSet());
            StoredRows rows = new StoredRows(workbook.archive().xml(part), name);
            for (List<StoredCell> cells = rows.next(); !cells.isEmpty(); cells = rows.next()) {
                for (StoredCell cell : cells) {
                    if (cell.calculated() && !cell.mayBePlaceholder()) {
                        found.any().set(cell.column());
                        if (cell.isNumber()) {
                            found.numbers().set(cell.column());
                        }
                    }
                }
            }
            supplied = found;
        }
        return supplied;
    }
}
