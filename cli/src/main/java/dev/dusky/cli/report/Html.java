package dev.dusky.cli.report;

import dev.dusky.cli.output.RoundedCells;
import dev.dusky.data.Table;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Pieces of HTML. Every method escapes the text that it is given. */
final class Html {
    private static final int MOST_ROWS = 60;

    private Html() {}

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;")
                .replaceAll("\\p{Cntrl}", " ");
    }

    static String element(String tag, String text) {
        return "<" + tag + ">" + escape(text) + "</" + tag + ">\n";
    }

    /** A table under a caption. Columns with no value are left out, and a long table is cut short. */
    static String table(String caption, Table table) {
        if (table.rowCount() == 0) {
            return "";
        }
        Table shown = RoundedCells.filled(table)
                .select(IntStream.range(0, Math.min(MOST_ROWS, table.rowCount()))
                        .toArray());
        if (shown.rowCount() == 0) {
            return "";
        }
        List<List<String>> cells = RoundedCells.of(shown);
        StringBuilder html = new StringBuilder(element(
                        "h3",
                        Pattern.compile("^[a-z]")
                                        .matcher(caption)
                                        .replaceFirst(first -> first.group().toUpperCase(Locale.ROOT))
                                + (shown.rowCount() < table.rowCount()
                                        ? " (the first " + MOST_ROWS + " of " + table.rowCount() + " rows)"
                                        : "")))
                .append("<div class=\"scroll\"><table>");
        for (int row = 0; row < cells.size(); row++) {
            String tag = row == 0 ? "th" : "td";
            html.append("<tr>");
            for (int j = 0; j < cells.get(row).size(); j++) {
                String text = row == 0
                        ? cells.get(row)
                                .get(j)
                                .replaceAll("(?<=[a-z])(?=[A-Z])", " ")
                                .toLowerCase(Locale.ROOT)
                        : cells.get(row).get(j);
                html.append("<")
                        .append(tag)
                        .append(shown.column(cells.get(0).get(j)).isNumeric() ? " class=\"number\">" : ">")
                        .append(escape(text))
                        .append("</")
                        .append(tag)
                        .append(">");
            }
            html.append("</tr>\n");
        }
        return html.append("</table></div>\n").toString();
    }

    /** A heading, a sentence and a grid of figures, which are already HTML; nothing if there are none. */
    static String figures(String heading, String explanation, List<String> figures) {
        return figures.isEmpty()
                ? ""
                : "<section>" + element("h2", heading) + element("p", explanation) + "<div class=\"figures\">\n"
                        + String.join("", figures) + "</div></section>\n";
    }
}
