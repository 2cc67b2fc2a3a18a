package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the manual. A page's commands run in order in their own folder, so one may read what an earlier one wrote. A
 * {@code text} block straight after a command is its output, with {@code ...} for lines left out.
 */
class DocsTest {
    /** Its examples need a jar that the reader builds. */
    private static final Path PLUGINS = Fixtures.ROOT.resolve("docs/plugins.md");

    private static final Pattern FILE =
            Pattern.compile("(\\w+=|--[\\w-]+=)?([\\w./-]+\\.(?:csv|tsv|json|html|gz|xlsx))");
    private static final Pattern PATH_LITERAL = Pattern.compile("Path\\.of\\(\"([^\"]+)\"\\)");

    @TempDir
    private Path folder;

    static List<DocsPage> pages() throws IOException {
        List<DocsPage> pages = new ArrayList<>();
        try (Stream<Path> docs = Files.list(Fixtures.ROOT.resolve("docs"))) {
            for (Path file : Stream.concat(
                            Stream.of("README.md", "examples/README.md").map(Fixtures.ROOT::resolve),
                            docs.filter(path -> path.toString().endsWith(".md")).sorted())
                    .toList()) {
                pages.add(DocsPage.read(file));
            }
        }
        return pages;
    }

    static Stream<DocsPage> pagesWithCommands() throws IOException {
        return runnable(block -> !block.commands().isEmpty());
    }

    static Stream<DocsPage> pagesWithJava() throws IOException {
        return runnable(block -> block.language().equals("java"));
    }

    private static Stream<DocsPage> runnable(Predicate<DocsPage.Block> wanted) throws IOException {
        return pages().stream()
                .filter(page -> !page.file().equals(PLUGINS))
                .map(page -> new DocsPage(
                        page.file(), page.blocks().stream().filter(wanted).toList(), page.prose()))
                .filter(page -> !page.blocks().isEmpty());
    }

    @ParameterizedTest
    @MethodSource("pagesWithCommands")
    void commandsSucceedAndPrintWhatIsShown(DocsPage page) throws IOException {
        for (DocsPage.Block block : page.blocks()) {
            StringBuilder printed = new StringBuilder();
            for (List<String> words : block.commands()) {
                printed.append(run(words));
            }
            if (!block.shown().isEmpty()) {
                assertThat(comparable(printed.toString()))
                        .as("%s: %s", page, block.code())
                        .matches(pattern(block.shown()));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("pagesWithJava")
    void javaSnippetsCompileAndRun(DocsPage page) throws IOException, ReflectiveOperationException {
        for (DocsPage.Block block : page.blocks()) {
            Path source = Files.writeString(folder.resolve("Snippet.java"), program(block.code()));
            ByteArrayOutputStream messages = new ByteArrayOutputStream();
            int status = ToolProvider.getSystemJavaCompiler()
                    .run(
                            null,
                            messages,
                            messages,
                            "-proc:none",
                            "-cp",
                            System.getProperty("java.class.path"),
                            source.toString());
            assertThat(status).as("%s: %s", page, messages).isZero();
            try (URLClassLoader loader = new URLClassLoader(
                    new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
                ByteArrayOutputStream printed = new ByteArrayOutputStream();
                loader.loadClass("Snippet")
                        .getMethod("run", PrintStream.class)
                        .invoke(null, new PrintStream(printed, true, StandardCharsets.UTF_8));
                if (!block.shown().isEmpty()) {
                    assertThat(comparable(printed.toString(StandardCharsets.UTF_8)))
                            .matches(pattern(block.shown()));
                }
            }
        }
    }

    @Test
    void linksLeadToFilesAndHeadings() throws IOException {
        List<String> broken = new ArrayList<>();
        for (DocsPage page : pages()) {
            for (String link : page.links()) {
                String[] parts = link.split("#");
                Path target = parts[0].isEmpty() ? page.file() : page.file().resolveSibling(parts[0]);
                if (!Files.exists(target)
                        || (parts.length > 1 && !DocsPage.read(target).anchors().contains(parts[1]))) {
                    broken.add(page + ": " + link);
                }
            }
        }
        assertThat(broken).isEmpty();
    }

    /** Runs a command, and returns what it would leave on the terminal. */
    private String run(List<String> words) throws IOException {
        int redirection = words.indexOf(">");
        Run run = Run.of(words.subList(0, redirection < 0 ? words.size() : redirection).stream()
                .map(word -> {
                    Matcher file = FILE.matcher(word);
                    return file.matches() ? Objects.toString(file.group(1), "") + locate(file.group(2)) : word;
                })
                .toArray(String[]::new));
        assertThat(run.status()).as("%s%n%s", words, run.err()).isZero();
        if (redirection < 0) {
            return run.out();
        }
        Files.writeString(folder.resolve(words.get(redirection + 1)), run.out());
        return "";
    }

    /** A bare name is a file that the page makes; any other is in the checkout. */
    private Path locate(String name) {
        return (name.contains("/") ? Fixtures.ROOT : folder).resolve(name);
    }

    /** A snippet is its imports and then statements. */
    private String program(String snippet) {
        Map<Boolean, String> parts = PATH_LITERAL
                .matcher(snippet)
                .replaceAll(path -> Matcher.quoteReplacement(
                        "Path.of(\"" + locate(path.group(1)).toString().replace('\\', '/') + "\")"))
                .replace("System.out", "snippetOutput")
                .lines()
                .collect(Collectors.partitioningBy(line -> line.startsWith("import "), Collectors.joining("\n")));
        return parts.get(true)
                + "\npublic class Snippet { public static void run(" + PrintStream.class.getName()
                + " snippetOutput) throws Exception {\n"
                + parts.get(false) + "\n}}\n";
    }

    private static String pattern(String shown) {
        return comparable(shown)
                .lines()
                .map(line -> line.equals("...") ? "(?s:.*?)(?m:^|\\z)" : Pattern.quote(line) + "\n")
                .collect(Collectors.joining());
    }

    /** Without padding, and without the last column of a table that ends in times. */
    private static String comparable(String output) {
        StringBuilder kept = new StringBuilder();
        boolean timed = false;
        for (String line : output.lines().map(String::strip).toList()) {
            timed = line.endsWith("Seconds") || (timed && !line.isEmpty() && !line.equals("..."));
            kept.append((timed ? line.replaceFirst("\\s+\\S+$", "") : line).replaceAll(" +", " "))
                    .append('\n');
        }
        return kept.toString();
    }
}
