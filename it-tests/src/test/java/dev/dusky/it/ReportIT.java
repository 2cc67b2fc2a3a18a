package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reports as a browser sees them. */
class ReportIT {
    private static final int PHONE = 390;

    /** The width of A4 within its margins. */
    private static final int PAPER = 672;

    /** The labels that reach outside their figure. */
    private static final String CLIPPED = """
            [...document.querySelectorAll('svg text')].filter(text => {
              const own = text.getBoundingClientRect(), figure = text.closest('svg').getBoundingClientRect();
              return own.width > 0 && (own.left < figure.left - 1 || own.right > figure.right + 1);
            }).map(text => text.textContent)""";

    @TempDir
    static Path scratch;

    private static @Nullable Browser started;

    private static Browser browser() {
        return Objects.requireNonNull(started);
    }

    @BeforeAll
    static void start() throws IOException, InterruptedException {
        assumeTrue(Browser.program().isPresent(), "Chromium is not on the PATH.");
        started = new Browser(Browser.program().orElseThrow(), scratch.resolve("profile"));
    }

    @AfterAll
    static void stop() throws IOException, InterruptedException {
        if (started != null) {
            started.quit();
        }
    }

    /** Writes a report, and checks what every report must do on a desktop and on a phone. */
    private static void open(String command, Path data, String formula, String flags)
            throws IOException, InterruptedException {
        Path page = Files.createTempFile(scratch, command, ".html");
        Run run = Run.of(Stream.concat(
                        Stream.of(command, data.toString(), "--formula", formula, "--report", page.toString()),
                        Stream.of(flags.split(" ")))
                .toArray(String[]::new));
        assertThat(run.status()).as(run.err()).isZero();
        browser().emulate("screen");
        for (int width : new int[] {1100, PHONE}) {
            assertThat(browser().open(page, width)).containsExactly(page.toUri().toString());
            assertThat(browser()
                            .evaluate("document.documentElement.scrollWidth")
                            .intValue())
                    .isBetween(width - 20, width);
            assertThat(strings(CLIPPED)).isEmpty();
        }
        // A table may scroll on a screen, but on paper what does not fit is lost.
        browser().emulate("print");
        browser().open(page, PAPER);
        assertThat(browser().evaluate("document.documentElement.scrollWidth").intValue())
                .isLessThanOrEqualTo(PAPER);
        assertThat(strings("[...document.querySelectorAll('script,img,iframe,link,a')].map(e => e.outerHTML)"))
                .isEmpty();
        assertThat(page).content().doesNotContain("NaN", "Infinity");
    }

    private static List<String> strings(String expression) throws IOException, InterruptedException {
        return browser()
                .evaluate(expression)
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    /** The titles of the figures in which marks are drawn. */
    private static List<String> plotted() throws IOException, InterruptedException {
        return strings("""
            [...document.querySelectorAll('figure')]
              .filter(figure => [...figure.querySelectorAll('g:not(.grid,.zero,.guide) > *')]
                .some(mark => mark.getBoundingClientRect().width > 0))
              .map(figure => figure.querySelector('h4').textContent)""");
    }

    @Test
    void aFitWithSlopesShowsItsProfilesAndChecks() throws IOException, InterruptedException {
        open("fit", Fixtures.TRIAL, "normal ~ x + arm + (x | site)", "--intervals profile");
        assertThat(plotted())
                .containsSubsequence(
                        "x",
                        "arm",
                        "Slope in x",
                        "Correlations",
                        "Residuals against the normal",
                        "site x, in order",
                        "residual sd");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        attacks ~ arm + visit + offset(log(days)) + (1|clinic); --family poisson --zero-inflation ~1; visit
        cost ~ clinic + arm * score + (1|patient); --family gamma; score, by arm
        Surv(time, relapsed) ~ arm + score + (1|clinic); --family cox; score
        score ~ arm * factor(visit); --residual us(visit|patient); visit, by arm
        """)
    void otherModelsFitAPhoneAndAPrintedPage(String formula, String flags, String figure)
            throws IOException, InterruptedException {
        open("fit", Fixtures.ROOT.resolve("examples/trial.csv"), formula, flags);
        assertThat(plotted()).contains(figure).anyMatch(title -> title.startsWith("Residuals against"));
    }

    @Test
    void aComparisonShowsContoursAndChains() throws IOException, InterruptedException {
        open(
                "compare",
                Fixtures.SALAMANDER,
                Fixtures.BY_CROSS,
                "--family binomial --where experiment=1 --methods laplace,reml-exact,hierarchical,gibbs");
        assertThat(plotted())
                .containsSubsequence(
                        "cross",
                        "female sd (Intercept)",
                        "cross = RR",
                        "Residual log-likelihood of reml-exact",
                        "hierarchical",
                        "female variance (Intercept)");
    }

    @ParameterizedTest
    @CsvSource({"fit, --method laplace", "compare, '--methods laplace,pql-reml'"})
    void markupInTheDataStaysText(String command, String methods) throws IOException, InterruptedException {
        String script = "<script>ran=1</script>";
        String image = "</svg><img src=x onerror=ran=1>";
        String group = "</title></svg><a>";
        Path data = Files.writeString(
                scratch.resolve("markup.csv"),
                Files.readString(Fixtures.SALAMANDER)
                        .replace(",RR,", "," + script + ",")
                        .replace(",RW,", "," + image + ",")
                        .replace(",WW,", "," + "W".repeat(90) + ",")
                        .replace(",female,", "," + group + ","));
        open(command, data, "mate ~ 0 + cross + (1|`" + group + "`) + (1|male)", "--family binomial " + methods);
        assertThat(browser().evaluate("typeof ran").asText()).isEqualTo("undefined");
        assertThat(browser().evaluate("document.body.innerText").asText()).contains(script, image, group);
        assertThat(browser().evaluate("document.title").asText()).contains(group);
        assertThat(plotted())
                .contains("cross", "Profile log-likelihood of laplace", group + " (Intercept), highest and lowest");
    }
}
