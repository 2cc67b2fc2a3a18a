package dev.dusky.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Markdown page of the manual, taken apart into what can be checked. */
record DocsPage(Path file, List<Block> blocks, String prose) {
    private static final Pattern BLOCK = Pattern.compile(
            "^```(\\w*)\\n(.*?)^```$|(?<=\\n\\n)((?: {4}[^\\n]*\\n)+)", Pattern.MULTILINE | Pattern.DOTALL);
    private static final Pattern LINK = Pattern.compile("]\\((?!\\w+:)([^)\\s]+)\\)");
    private static final Pattern WORD = Pattern.compile("(?:'[^']*'|\"[^\"]*\"|[^\\s'\"])+");
    private static final Pattern QUOTED = Pattern.compile("'([^']*)'|\"([^\"]*)\"");

    /**
     * A fenced or indented block.
     *
     * @param shown the {@code text} block that follows with no prose between, or empty
     */
    record Block(String language, String code, String shown) {
        /** The words of each {@code ./dusky} command, without the program's name. */
        List<List<String>> commands() {
            return code.replace("\\\n", " ")
                    .lines()
                    .map(line -> line.strip().replaceFirst("^\\$ ", ""))
                    .filter(line -> line.startsWith("./dusky "))
                    .map(line -> WORD.matcher(line)
                            .results()
                            .skip(1)
                            .map(word -> QUOTED.matcher(word.group()).replaceAll("$1$2"))
                            .takeWhile(word -> !word.equals("#"))
                            .toList())
                    .toList();
        }
    }

    static DocsPage read(Path file) throws IOException {
        String text = Files.readString(file).replace("\r\n", "\n");
        List<Block> blocks = new ArrayList<>();
        Matcher found = BLOCK.matcher(text);
        int end = 0;
        while (found.find()) {
            if (found.group(3) != null) {
                blocks.add(new Block("", found.group(3), ""));
            } else if (found.group(1).equals("text")
                    && !blocks.isEmpty()
                    && text.substring(end, found.start()).isBlank()) {
                Block source = blocks.remove(blocks.size() - 1);
                blocks.add(new Block(source.language(), source.code(), found.group(2)));
            } else {
                blocks.add(new Block(found.group(1), found.group(2), ""));
            }
            end = found.end();
        }
        return new DocsPage(file, blocks, found.replaceAll(""));
    }

    /** The targets of the links that are not addresses. */
    List<String> links() {
        return LINK.matcher(prose.replaceAll("`[^`\\n]*`", ""))
                .results()
                .map(link -> link.group(1))
                .toList();
    }

    /** The headings' anchors, as GitHub makes them. */
    List<String> anchors() {
        return prose.lines()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.replaceFirst("#+ ", "")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    @Override
    public String toString() {
        return Fixtures.ROOT.relativize(file).toString();
    }
}
