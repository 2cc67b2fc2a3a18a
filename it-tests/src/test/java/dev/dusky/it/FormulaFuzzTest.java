package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.io.ReadOptions;
import dev.dusky.io.Tables;
import dev.dusky.spi.Model;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;

/** Any formula gives a design or an InputException. */
@PropertyDefaults(edgeCases = EdgeCasesMode.NONE)
class FormulaFuzzTest {
    private static final Table DATA = Tables.read(
            new ByteArrayInputStream(IntStream.range(0, 24)
                    .mapToObj(i -> i * 7 % 5 + "," + (i == 3 ? "" : (i - 4) / 4.0) + "," + "abc".charAt(i % 3) + ","
                            + i / 4 + ",1,")
                    .collect(Collectors.joining("\n", "y,x,f,g,one,none\n", ""))
                    .getBytes(StandardCharsets.UTF_8)),
            ReadOptions.defaults());
    private static final List<String> ATOMS = List.of(
            "x", "x", "f", "f", "g", "g", "y", "one", "none", "0", "1", "2", "1e300", "'a'", "TRUE", "c()", "1:3",
            "`x`");
    private static final List<String> FORMS = List.of(
            "@+#",
            "@+#",
            "@-#",
            "@*#",
            "@:#",
            "@/#",
            "(@)^2",
            "@^#",
            "@ %in% #",
            "(@)",
            "-@",
            "(@|#)",
            "(@|g)",
            "(@||g)",
            "(1|@)",
            "I(@)",
            "I(@==#)",
            "I(@>#)",
            "I(!@)",
            "log(@)",
            "log(@,#)",
            "exp(@)",
            "poly(@,2)",
            "poly(@,#,raw=T)",
            "scale(@)",
            "scale(@,#)",
            "factor(@)",
            "factor(@,#)",
            "relevel(@,#)",
            "as.numeric(@)",
            "offset(@)",
            "strata(@)",
            "c(@,#)",
            "ar1(0+@|g)",
            "cs(@|g)",
            "diag(@|#)",
            "mcd(0+@|g,ar=~#)");

    private static void assertDesignedOrRefused(String formula, String family) {
        try {
            Design design = Dusky.formula(formula).family(family).design(DATA);
            assertThat(design.fixedColumns().length)
                    .isEqualTo(design.fixedNames().size());
            for (double[] column : design.fixedColumns()) {
                assertThat(Arrays.stream(column).filter(Double::isFinite).count())
                        .isEqualTo(design.rowCount());
            }
        } catch (InputException refusal) {
            assertThat(refusal).message().isNotBlank();
        }
    }

    private static Arbitrary<String> expressions(int depth) {
        if (depth == 0) {
            return Arbitraries.of(ATOMS);
        }
        Arbitrary<String> part = expressions(depth - 1);
        return Arbitraries.oneOf(
                Arbitraries.of(ATOMS),
                Combinators.combine(Arbitraries.of(FORMS), part, part)
                        .as((form, first, second) -> form.replace("@", first).replace("#", second)));
    }

    @Provide
    Arbitrary<String> grammatical() {
        return Combinators.combine(Arbitraries.of(FORMS), expressions(2), expressions(2))
                .as((form, first, second) -> form.replace("@", first).replace("#", second));
    }

    @Provide
    Arbitrary<String> tokens() {
        return Arbitraries.of("x f g 1 0 . ( ( ) ) + - * : ^ | ~ , = ! ` ' % e I( poly( \n \ud83d".split(" "))
                .list()
                .ofMaxSize(10)
                .map(tokens -> String.join("", tokens));
    }

    @Provide
    Arbitrary<String> families() {
        return Arbitraries.of(Dusky.models().stream().map(Model::name).toList());
    }

    @Property(seed = "1", tries = 3000)
    void anyTerms(@ForAll("grammatical") String terms) {
        assertDesignedOrRefused("y ~ " + terms, "gaussian");
    }

    @Property(seed = "2", tries = 1000)
    void anyResponse(@ForAll("grammatical") String response, @ForAll("families") String family) {
        for (String form : List.of("@", "cbind(@)", "cbind(y,@)", "Surv(@,one)")) {
            assertDesignedOrRefused(form.replace("@", response) + " ~ x + (1|g)", family);
        }
    }

    @Property(seed = "3", tries = 1000)
    void anyText(@ForAll("tokens") String tokens, @ForAll String text) {
        assertDesignedOrRefused("y ~ " + tokens, "gaussian");
        assertDesignedOrRefused(tokens + text, "gaussian");
    }
}
