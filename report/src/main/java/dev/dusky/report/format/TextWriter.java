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
    private final Layout out;

    private TextWriter(Layout out) {
        this.out = out;
    }

    public static TextWriter plain(PrintWriter out) {
        return new TextWriter(new PlainLayout(out));
    }

    public static TextWriter markdown(PrintWriter out) {
        return new TextWriter(new MarkdownLayout(out));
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

        for (Map.Entry<String, List<Catalogue.Entry>> section :
                catalogue.sections().entrySet()) {
            out.section(Wording.capitalised(section.getKey()));
            TextTable table = new TextTable(2).headedIfNeeded("Name", "Description");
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
            out.table(table);
        }
    }

    @Override
    public void write(ResultTable table) {
        out.table(TextTable.of(table));
    }
}
