package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dusky.Dusky;
import dev.dusky.spi.Provider;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
    private static final String DATA = "y,n,x,g\n1,4,0.5,a\n0,3,1.5,a\n3,5,NA,b\n2,2,2.5,b\n1,6,-1,c\n7,4,3,c\n";

    private static Run salamander(String command, String... flags) {
        return Run.of(Stream.concat(
                        Stream.of(
                                command,
                                Fixtures.SALAMANDER.toString(),
                                "--formula",
                                Fixtures.BY_CROSS,
                                "--family",
                                "binomial"),
                        Stream.of(flags))
                .toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            y ~ xx;                 --family gaussian;                    There is no column 'xx'. Did you mean 'x'?
            y ~ x + (1|g;           --family gaussian;                    never closed
            y ~ x;                  --family binomial;                    'y' is '2' in row 4
            cbind(y, n - y) ~ x;    --family binomial;                    'n - y' is '-3' in row 6
            I(y/n) ~ 1;             --family binomial --where g=a;        in row 1
            x ~ 1;                  --family poisson;                     'x' is '0.5' in row 1
            g ~ x;                  --family gaussian;                    'g' is 'a' in row 1
            y ~ log(y + 0);         --family gaussian;                    is -Inf in row 2
            y ~ x;                  --where y=3;                          No row is usable: 'x' is missing
            y ~ x;                  --where g=z;                          No row has 'z' in column 'g'
            y ~ 1;                  --weights x;                          The weight 'x' is -1 in row 5
            y ~ x;                  --family poison;                      Did you mean 'poisson'?
            y ~ x;                  --link logit;                         has no link 'logit'
            y ~ x;                  --method laplce;                      Did you mean 'laplace'?
            y ~ x;                  --family poisson --method reml-exact; needs a binomial response
            y ~ x;                  --option speed=1;                     no option 'speed'
            y ~ x;                  --method pql-ml --option dispersion=2; must be one of auto, fixed, estimated
            y ~ x;                  --threads 0;                          at least 1
            y ~ x;                  --format xml;                         no format 'xml'
            y ~ x;                  --colour red;                         Unknown option
            y ~ (1|g);              --where g=a;                          only one level
            y ~ (1|x);              --family gaussian;                    has one row
            Surv(x, y > 0) ~ 1;     --family cox;                         'x' is '-1' in row 5
            Surv(n, y) ~ 1;         --family cox;                         a status has two values
            Surv(n, y > 9) ~ 1;     --family cox;                         shows no event
            n ~ 1;                  --family cox;                         needs the response Surv(time, status)
            Surv(n, y > 0) ~ 1;     --family poisson;                     is for the cox family
            y ~ strata(g);          --family poisson;                     has no strata
            g ~ x;                  --family ordinal;                     never guessed
            g ~ x;                  --family ordinal --option categories=a,b; 'g' is 'c' in row 5
            y ~ 1;                  --family gamma;                       'y' is '0' in row 2
            y ~ 1;                  --family beta;                        'y' is '1' in row 1
            y ~ ar1(0 + x|g);       --family poisson;                     ar1(0 + factor(time) | group)
            y ~ dig(x|g);           --family gaussian;                    Did you mean 'diag'?
            """)
    void badInputGivesOneMessageAndStatusTwo(String formula, String flags, String cause) {
        Run run = Run.withInput(
                DATA,
                Stream.concat(Stream.of("fit", "-", "--formula", formula), Stream.of(flags.split(" ")))
                        .toArray(String[]::new));
        assertThat(run.err()).startsWith("dusky: ").contains(cause).doesNotContain("Exception", "\tat ");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void aMissingFileIsNamed() {
        assertThat(Run.of("fit", "absent.csv", "--formula", "y ~ x"))
                .isEqualTo(new Run(2, "", "dusky: There is no file 'absent.csv'." + System.lineSeparator()));
    }

    @Test
    void theSummaryShowsTheModelGroupsAndTables() {
        assertThat(salamander("fit").out())
                .contains("Observations: 360", "female, 60 levels of 6 rows", "laplace", "-209.28")
                .containsPattern("female +\\(Intercept\\) +1\\.174 ")
                .containsPattern("crossWR +-1\\.8960 +0\\.4460 +-4\\.25 +2\\.1e-05");
    }

    @Test
    void droppedRowsAreCountedAndGaussianDefaultsToReml() {
        assertThat(Run.withInput(DATA, "fit", "-", "--formula", "y ~ x").out())
                .contains("Observations: 5 (1 row dropped", "reml", "Restricted log-likelihood");
    }

    @Test
    void aVarianceOfZeroIsAConvergedFitWithANote() throws IOException {
        // The groups' means are equal, so the residual variance is the sample variance.
        JsonNode fit = Run.withInput(
                        "y,g\n1,a\n5,a\n2,b\n4,b\n0,c\n6,c\n", "fit", "-", "--formula", "y ~ (1|g)", "--format", "json")
                .json();
        assertThat(fit.at("/randomEffects/0/covariance/0/0").doubleValue()).isZero();
        assertThat(fit.get("dispersion").doubleValue()).isCloseTo(5.6, within(1e-10));
        assertThat(fit.at("/warnings/0/code").asText()).isEqualTo("singular");
    }

    @Test
    void compareRunsWhatAppliesAndExplainsTheRest() throws IOException {
        JsonNode comparison = salamander("compare", "--methods", "pql-reml,agq,laplace", "--format", "json")
                .json();
        assertThat(comparison.get("fits").findValuesAsText("method")).containsExactly("pql-reml", "laplace");
        assertThat(comparison.at("/fits/0/logLikelihood").isNull()).isTrue();
        assertThat(comparison.at("/fits/1/seconds").doubleValue()).isPositive();
        assertThat(comparison.at("/notRun/0/reason").asText()).contains("crossed");
    }

    @Test
    void methodsListsEveryProvider() {
        assertThat(Run.of("methods").out())
                .contains(Stream.of(Dusky.estimators(), Dusky.models(), Dusky.structures())
                        .flatMap(List::stream)
                        .map(Provider::description)
                        .toList());
    }

    @Test
    void csvKeepsTextFromRunningAndNumbersAsNumbers() {
        String out = Run.withInput(
                        "y,=g\n-1,a\n-2,a\n-7,b\n-9,b\n", "fit", "-", "--formula", "y ~ (1|`=g`)", "--format", "csv")
                .out();
        assertThat(out)
                .contains("reml,variance,'=g,(Intercept),")
                .containsPattern("reml,fixed,,\\(Intercept\\),-4\\.7[45]");
    }

    @Test
    void aFitThatCannotFinishIsMarkedAndGivesStatusThree() {
        Run run = Run.withInput("y,g\n1,a\n1,a\n5,b\n5,b\n2,c\n2,c\n", "fit", "-", "--formula", "y ~ (1|g)");
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.out()).contains("NOT CONVERGED", "no residual variance").doesNotContain("NaN");
    }
}
