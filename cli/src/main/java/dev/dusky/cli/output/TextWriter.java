package dev.dusky.cli.output;

import dev.dusky.data.Table;
import java.io.PrintWriter;

/** Writes results for people. */
public final class TextWriter implements ResultWriter {
    private final PrintWriter out;

    public TextWriter(PrintWriter out) {
        this.out = out;
    }

    @Override
    public void write(FitResult result) {
        new FitSummary(out, result.fit()).print(result.intervals());
    }

    @Override
    public void write(Comparison comparison) {
        new ComparisonSummary(out, comparison).print();
    }

    @Override
    public void write(Catalogue catalogue) {
        catalogue.sections().forEach((heading, entries) -> {
            out.println((heading.equals("methods") ? "" : System.lineSeparator())
                    + Character.toUpperCase(heading.charAt(0))
                    + heading.substring(1));
            TextTable table = new TextTable(2);
            for (Catalogue.Entry entry : entries) {
                table.add(
                        entry.name(),
                        entry.description()
                                + (entry.links().isEmpty() ? "" : " Links: " + String.join(", ", entry.links()) + "."));
                entry.options()
                        .forEach(option -> table.add(
                                "",
                                "  --option " + option.name()
                                        + (option.defaultText().isEmpty() ? "" : "=") + option.defaultText() + ": "
                                        + option.description()));
            }
            table.print(out);
        });
    }

    @Override
    public void write(Table table) {
        RoundedCells.print(out, table);
    }
}
