package dev.dusky.report.format;

import dev.dusky.report.content.Wording;
import java.io.PrintWriter;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lays a summary out in CommonMark, with GitHub's tables. */
final class MarkdownLayout implements Layout {
    /**
     * What CommonMark, GitHub or Pandoc would read as markup: emphasis, code, links, HTML, cells, mathematics,
     * citations and bare addresses. An underscore within a word is safe, and common in names.
     */
    private static final Pattern MARKUP =
            Pattern.compile("[\\\\`*\\[\\]<>|~^&$#@]|(?<!\\p{Alnum})_|_(?!\\p{Alnum})|:(?=//)|(?<=www)\\.");

    private static final Pattern LIST_MARK = Pattern.compile("^(\\d*)([-+.)])");
    private static final Pattern BACKTICKS = Pattern.compile("`+");

    private final PrintWriter out;
    private boolean isBlank = true;
    private boolean inList;

    MarkdownLayout(PrintWriter out) {
        this.out = out;
    }

    @Override
    public void fact(String label, String text) {
        item(label, label.isEmpty() ? opening(text) : escaped(text));
    }

    @Override
    public void formula(String label, String text) {
        int longest = BACKTICKS
                .matcher(text)
                .results()
                .mapToInt(run -> run.end() - run.start())
                .max()
                .orElse(0);
        String fence = "`".repeat(longest + 1);
        String space = longest == 0 ? "" : " ";
        item(label, fence + space + Wording.printable(text) + space + fence);
    }

    @Override
    public void section(String heading) {
        inList = false;
        if (!heading.isEmpty()) {
            startBlock();
            out.println("### " + escaped(heading));
        }
    }

    @Override
    public void table(TextTable table) {
        startBlock();
        List<List<String>> rows = table.aligned(MarkdownLayout::escaped, true);
        for (int i = 0; i < rows.size(); i++) {
            out.println("| " + String.join(" | ", rows.get(i)) + " |");
            if (i == 0) {
                out.println(rule(rows.get(0), table.readsFromLeft(true)));
            }
        }
    }

    private static String rule(List<String> header, List<Boolean> fromLeft) {
        return IntStream.range(0, header.size())
                .mapToObj(j -> "-".repeat(header.get(j).length() + 1) + (fromLeft.get(j) ? "-" : ":"))
                .collect(Collectors.joining("|", "|", "|"));
    }

    @Override
    public void remark(String text) {
        listLine("- " + opening(text));
    }

    private void item(String label, String markup) {
        listLine(label.isEmpty() ? "  - " + markup : "- **" + label + ":** " + markup);
    }

    private void listLine(String line) {
        if (!inList) {
            startBlock();
        }
        inList = true;
        out.println(line);
    }

    private void startBlock() {
        if (!isBlank) {
            out.println();
        }
        isBlank = false;
        inList = false;
    }

    /** Text at the start of a block, where it could also begin a list. */
    private static String opening(String text) {
        return LIST_MARK.matcher(escaped(text).strip()).replaceFirst("$1\\\\$2");
    }

    private static String escaped(String text) {
        return MARKUP.matcher(Wording.printable(text)).replaceAll("\\\\$0");
    }
}
