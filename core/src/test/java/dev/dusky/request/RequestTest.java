package dev.dusky.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.InputException;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.formula.Declarations;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Requests as a front end without flags would make them. */
class RequestTest {
    private static final Spelling FIELDS = setting -> "<" + setting.key() + ">";
    private static final RequestParser PARSER = new RequestParser(FIELDS);
    private static final Optional<String> NONE = Optional.empty();

    private static ModelRequest model(String formula, GroupInput... inputs) {
        return new ModelRequest(
                formula,
                Map.of(),
                NONE,
                NONE,
                NONE,
                NONE,
                EffectsDistribution.normal(),
                List.of(inputs),
                Declarations.NONE,
                Settings.defaults());
    }

    private static <W extends Wanted> Request<W> request(ModelRequest model, W wanted, String... methods) {
        return Request.of(new DataRequest("rows", List.of()), model, List.of(methods), wanted, FIELDS);
    }

    private static void assertRefused(String message, Wanted wanted, String... methods) {
        assertThatThrownBy(() -> request(model("y ~ (1|g)"), wanted, methods))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private static Wanted.Means means(List<Wanted.Contrast> contrasts, boolean pairs, double level) {
        return new Wanted.Means(
                List.of(),
                Map.of(),
                Optional.empty(),
                new Wanted.Compared(contrasts, pairs, Optional.empty(), List.of(), List.of()),
                level);
    }

    private static Wanted.Fitting fitting(String given) {
        Function<String, Optional<String>> text =
                key -> List.of(given.split(" ")).contains(key) ? Optional.of("y ~ 1") : NONE;
        return new Wanted.Fitting(
                text.apply("by").stream().toList(),
                text.apply("intervals").map(any -> new IntervalRequest(IntervalRequest.Kind.WALD, 0.9, 0)),
                text.apply("against"),
                OptionalDouble.empty(),
                new Extract(text.apply("table"), text.apply("units"), text.apply("domain"), text.apply("weights")),
                text.apply("save"),
                text.apply("report"));
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            against table,  <against> cannot go with <table>.
            against units,  <against> cannot go with <units>.
            units table,    <units> cannot go with <table>.
            domain,         <domain> needs <units>.
            units weights,  <domain-weights> needs <domain>.
            by intervals,   <by> cannot go with <intervals>.
            by against,     <by> cannot go with <against>.
            by table,       <by> cannot go with <table>.
            by units,       <by> cannot go with <units>.
            by save,        <by> cannot go with <save>.
            by report,      <by> cannot go with <report>.
            """)
    void contradictionsAreNamedInTheFrontEndsSpelling(String given, String message) {
        assertRefused(message, fitting(given));
    }

    @Test
    void numbersAndNamesAreCheckedWithoutTheData() {
        assertRefused("between 0 and 1", means(List.of(), false, 95));
        assertRefused("<pairs> cannot go", means(List.of(PARSER.contrast("a - b")), true, 0.9));
        assertRefused("at least 1 replicate, not 0", new Wanted.Simulation(Map.of(), 0));
        assertRefused(
                "at least 2 replicates, not 1",
                Wanted.Fitting.of(List.of(), Optional.of(new IntervalRequest(IntervalRequest.Kind.BOOTSTRAP, 0.9, 1))));
        assertRefused("A study needs <methods>", new Wanted.Study(new Wanted.Simulation(Map.of(), 9)));
        assertRefused("<method> takes one method", fitting(""), "a", "b");
        assertRefused("no method 'guess'", new Wanted.Comparison(NONE), " guess");
        assertThatThrownBy(() -> request(
                        model("y ~ (1|animal)", new GroupInput(GroupInput.Kind.PEDIGREE, "animl", "herd")),
                        fitting("")))
                .hasMessageContainingAll("<pedigree> needs a random term", "Did you mean 'animal'?");
    }

    @Test
    void aRequestListsWhatItReadsAndAnotherFormulaKeepsOnlyItsOwnGroups() {
        GroupInput herd = new GroupInput(GroupInput.Kind.PEDIGREE, "a", "herd");
        GroupInput links = new GroupInput(GroupInput.Kind.RELATIONSHIP, "b", "links");
        ModelRequest model = model("y ~ (1|a) + (1|b)", herd, links);
        assertThat(request(model, fitting("units save")).inputs()).containsExactly("rows", "herd", "links", "y ~ 1");
        assertThat(model.withFormula("y ~ (1|b)").groupInputs()).containsExactly(links);
    }

    @Test
    void textIsSplitWhereItsNamesAllow() {
        assertThat(PARSER.options(List.of("prior = a=b"))).isEqualTo(Map.of("prior", "a=b"));
        assertThat(PARSER.truth(List.of("I(x == 1) = 2.5"))).isEqualTo(Map.of("I(x == 1)", 2.5));
        assertThat(PARSER.contrast("0.5*a-1 + 0.5*b - c").weights()).isEqualTo(Map.of("a-1", 0.5, "b", 0.5, "c", -1.0));
        assertThatThrownBy(() -> PARSER.options(List.of("g"))).hasMessage("<option> takes NAME=VALUE, not 'g'.");
        assertThatThrownBy(() -> PARSER.truth(List.of("x=one"))).hasMessage("<set> takes NAME=NUMBER, not 'x=one'.");
    }
}
