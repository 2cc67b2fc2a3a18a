package dev.dusky.report.format;

import dev.dusky.report.content.Wording;
import java.io.PrintWriter;
import java.util.function.UnaryOperator;

/** Lays a summary out for a terminal. */
final class PlainLayout implements Layout {
    private final PrintWriter out;
    private boolean isBlank = true;
    private boolean hasHeading;

    PlainLayout(PrintWriter out) {
        this.out = out;
    }

    @Override
    public void fact(String label, String text) {
        line(String.format("%-14s%s", label.isEmpty() ? "" : label + ":", text));
    }

    @Override
    public void formula(String label, String text) {
        fact(label, text);
    }

    @Override
    public void section(String heading) {
        if (!isBlank) {
            out.println();
        }
        hasHeading = !heading.isEmpty();
        if (hasHeading) {
            line(heading);
        }
    }

    @Override
    public void table(TextTable table) {
        table.aligned(UnaryOperator.identity(), false).stream()
                .map(cells -> ("  " + String.join("  ", cells)).stripTrailing())
                .forEach(this::line);
    }

    @Override
    public void remark(String text) {
        line((hasHeading ? "  " : "") + text);
    }

    private void line(String text) {
        out.println(Wording.printable(text));
        isBlank = false;
    }
}
