package dev.dusky.report.format;

import dev.dusky.report.content.Catalogue;
import dev.dusky.report.content.Comparison;
import dev.dusky.report.content.FitResult;
import dev.dusky.report.content.ResultTable;
import dev.dusky.report.content.Wording;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;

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
        boolean first = true;
        for (Map.Entry<String, List<Catalogue.Entry>> section :
                catalogue.sections().entrySet()) {
            out.println((first ? "" : System.lineSeparator()) + Wording.capitalised(section.getKey()));
            first = false;
            TextTable table = new TextTable(2);
            for (Catalogue.Entry entry : section.getValue()) {
                table.add(
                        entry.name(),
                        entry.description()
                                + (entry.links().isEmpty() ? "" : " Links: " + String.join(", ", entry.links()) + "."));
                entry.options()
                        .forEach(option -> table.add(
                                "",
                                "  option " + option.name()
                                        + (option.defaultText().isEmpty() ? "" : "=") + option.defaultText() + ": "
                                        + option.description()));
            }
            table.print(out);
        }
    }

    @Override
    public void write(ResultTable table) {
        TextTable.of(table).print(out);
    }
}
