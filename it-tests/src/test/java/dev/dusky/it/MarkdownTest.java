package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.report.FitReport;
import dev.dusky.report.Format;
import dev.dusky.report.TableReport;
import java.util.List;
import java.util.regex.Pattern;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a CommonMark parser makes of Dusky's Markdown. */
class MarkdownTest {
    private static final List<Extension> TABLES = List.of(TablesExtension.create());
    private static final String TRIAL =
            Fixtures.ROOT.resolve("examples/trial.csv").toString();
    private static final Pattern TAG = Pattern.compile("</?(\\w+)[^>]*>");

    private static String html(String markdown) {
        return HtmlRenderer.builder()
                .extensions(TABLES)
                .build()
                .render(Parser.builder().extensions(TABLES).build().parse(markdown));
    }

    private static String text(String html) {
        return TAG.matcher(html)
                .replaceAll(" ")
                .replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&quot;", "\"")
                .replace("&amp;", "&");
    }

    private static List<String> words(String text) {
        return List.of(text.strip().split("\\s+"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"<b>x</b>", "*a*_b_", "a|b\\|c", "[a](b)", "![a](b)", "`a`", "&amp;", "# a", "1. a", "a\\"})
    void usersTextStaysText(String label) {
        Table data = Table.of(
                Column.numeric("y", 1, 4, 2, 7, 3, 9, 5, 4),
                Column.text("arm", "!", label, "!", label, "!", label, "!", label),
                Column.numeric("g", 1, 1, 2, 2, 3, 3, 4, 4));
        String page = html(
                        FitReport.of(Dusky.formula("y ~ arm + (1|g)").fit(data)).toString(Format.MARKDOWN))
                + html(TableReport.of(Table.of(Column.text(label, label))).toString(Format.MARKDOWN));
        assertThat(TAG.matcher(page).results().map(tag -> tag.group(1)))
                .isSubsetOf("ul", "li", "strong", "code", "h3", "table", "thead", "tbody", "tr", "th", "td");
        assertThat(text(page)).contains(" arm" + label + " ");
        assertThat(words(text(page))).endsWith(words(label + " " + label).toArray(String[]::new));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "fit;--formula;attacks ~ arm + (1|clinic);--family;negative-binomial;--intervals;wald",
                "fit;--formula;score ~ arm;--residual;us(visit|patient)",
                "fit;--formula;score ~ arm + (visit|clinic);--table;term-tests",
                "fit;--formula;attacks ~ arm + (1|clinic);--family;poisson;--method;pql-reml",
                "means;--formula;score ~ arm + (1|clinic)",
                "study;--formula;y ~ (1|clinic);--family;poisson;--methods;agq;--replicates;4;"
                        + "--set;(Intercept)=1;--set;" + "clinic variance (Intercept)=1"
            })
    void itShowsWhatTextShowsWithHeadersInWords(String command) {
        String plain = Run.of((command + ";" + TRIAL).split(";")).out();
        String markdown = Run.of((command + ";" + TRIAL + ";--format;markdown").split(";"))
                .out();
        assertThat(words(text(html(markdown)))).containsSubsequence(words(plain));
        assertThat(html(markdown)).contains("<table>").doesNotContain("<p>");
        assertThat(plain).doesNotContainPattern("\\p{Ll}\\p{Lu}");
    }
}
