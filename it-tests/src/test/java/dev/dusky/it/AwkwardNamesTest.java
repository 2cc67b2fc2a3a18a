package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Profiles;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.inference.Residuals;
import dev.dusky.inference.Scale;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Study;
import dev.dusky.inference.Tests;
import dev.dusky.inference.Truth;
import dev.dusky.io.SavedFits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import org.apache.commons.math3.stat.StatUtils;

/** No result depends on what columns and levels are called, even if that is what Dusky calls something else. */
class AwkwardNamesTest {
    private static final List<String> AWKWARD = List.of(
            "theta",
            "dispersion",
            "precision",
            "a|b",
            "|",
            "a|b|c",
            "(Intercept)",
            "x covariance y",
            "g variance (Intercept)",
            "residual sd",
            "rho",
            "penalty",
            "points",
            "separation",
            "degreesOfFreedom",
            "logLikelihoodError",
            ".chain",
            "a:b",
            "a, b",
            "theta'",
            "prediction",
            "estimate",
            "note",
            "p",
            "<b>",
            "1|2");
    private static final List<String> PLAIN = List.of("x", "arm", "subject", "site");
    private static final Table TRIAL = Fixtures.trial();

    /** In a formula, 1 is the covariate, 2 the factor, and 3 and 4 the groups. */
    private enum Case {
        GAUSSIAN("normal ~ %1$s + %2$s + (%1$s|%3$s)", "gaussian", "reml"),
        STRUCTURED("normal ~ %1$s + homcs(0 + %2$s|%4$s)", "gaussian", "laplace"),
        COUNTS("spread ~ %1$s + %2$s + (1|%3$s)", "negative-binomial", "laplace"),
        GAMMA("exp(normal / 10) ~ %1$s + %2$s + (1|%3$s)", "gamma", "laplace"),
        BETA("I(1 / (1 + exp(2 - normal / 4))) ~ %1$s + (1|%3$s) + (1|%4$s)", "beta", "pql-reml"),
        ORDINAL("grade ~ %1$s + %2$s + (1|%3$s)", "ordinal", "agq"),
        SAMPLED("spread ~ %1$s + (1|%4$s)", "negative-binomial", "gibbs"),
        SIMULATED("exp(normal / 10) ~ %1$s + (1|%3$s)", "gamma", "qmc"),
        MARGINAL("binary ~ 0 + %2$s + (1|%3$s)", "binomial", "reml-exact"),
        SURVIVAL("Surv(time, status) ~ %1$s + %2$s + (1|%4$s)", "cox", "laplace");

        private final String formula;
        private final String family;
        private final String method;

        Case(String formula, String family, String method) {
            this.formula = formula;
            this.family = family;
            this.method = method;
        }

        Fit fit(List<String> columns, Table data) {
            return Dusky.formula(formula.formatted(
                            columns.stream().map(name -> "`" + name + "`").toArray()))
                    .family(family)
                    .method(method)
                    .fit(data);
        }
    }

    private static final Map<Case, double[]> EXPECTED = new ConcurrentHashMap<>();

    @Provide
    Arbitrary<List<String>> names() {
        return Arbitraries.shuffle(AWKWARD);
    }

    @Property(tries = 40, seed = "1", shrinking = ShrinkingMode.OFF)
    void everyResultIsUnchanged(
            @ForAll Case model, @ForAll("names") List<String> columns, @ForAll("names") List<String> levels)
            throws IOException {
        expectUnchanged(model, columns, levels);
    }

    @Property
    void aCovariateMayHaveTheNameOfTheFamilysOwnNumber(@ForAll Case model) throws IOException {
        String name = switch (model) {
            case COUNTS, SAMPLED -> "theta";
            case BETA -> "precision";
            default -> "dispersion";
        };
        expectUnchanged(model, List.of(name, "arm", "subject", "site"), List.of("a|b", "a", "b|a", "|", "b"));
    }

    @Example
    void aUserCanSetBothOfTwoParametersThatShareAName() {
        Design design = Dusky.formula("spread ~ theta")
                .family("negative-binomial")
                .design(Fixtures.with(TRIAL, TRIAL.column("x").named("theta")));

        Truth truth = Truth.of(design, Map.of("(Intercept)", Math.log(4), "theta", 0.0, "theta'", 2.0));

        double[] counts = IntStream.range(0, 100)
                .mapToObj(replicate ->
                        truth.simulator().responses(1, replicate).get(0).numbers())
                .flatMapToDouble(Arrays::stream)
                .toArray();
        // The variance is mean + mean^2 / theta.
        assertThat(StatUtils.mean(counts)).isCloseTo(4, within(0.08));
        assertThat(StatUtils.variance(counts)).isCloseTo(12, within(0.6));
    }

    /** Two cells are both p:q:r, and two pairs both a - b - c. With no random term, a mean is its cell's average. */
    @Example
    void meansAndPairsWhoseNamesCollideStayApart() {
        String[] first = {"p", "p", "p:q", "p:q", "p", "p", "p:q", "p:q"};
        String[] second = {"q:r", "r", "q:r", "r", "q:r", "r", "q:r", "r"};
        String[] single = {"a", "a - b", "b - c", "c", "a", "a - b", "b - c", "c"};
        Table data = Table.of(
                Column.numeric("y", 0, 1, 3, 7, 2, 3, 5, 9),
                Column.text("u", first),
                Column.text("v", second),
                Column.text("m", single));
        for (List<String> factors : List.of(List.of("u", "v"), List.of("m"))) {
            Fit fit = Dusky.formula("y ~ " + String.join(" * ", factors)).fit(data);
            List<Estimate> pairs = MarginalMeans.of(fit, factors, Averaging.ZERO, Scale.RESPONSE)
                    .pairs()
                    .list();
            assertThat(pairs).extracting(Estimate::name).doesNotHaveDuplicates();
            assertThat(pairs.stream()
                            .mapToDouble(pair -> Math.abs(pair.estimate()))
                            .sorted()
                            .toArray())
                    .containsExactly(new double[] {1, 2, 3, 4, 6, 7}, within(1e-9));
        }
    }

    private static void expectUnchanged(Case model, List<String> columns, List<String> levels) throws IOException {
        Table plain = renamed(PLAIN, List.of("a", "b", "c", "d", "e"));
        if (!EXPECTED.containsKey(model)) {
            EXPECTED.put(model, results(model.fit(PLAIN, plain), plain, "arm"));
        }
        Table awkward = renamed(columns, levels);

        assertThat(results(model.fit(columns.subList(0, PLAIN.size()), awkward), awkward, columns.get(1)))
                .containsExactly(EXPECTED.get(model), within(1e-7));
    }

    private static Table renamed(List<String> columns, List<String> levels) {
        return Table.of(TRIAL.columnNames().stream()
                .map(TRIAL::column)
                .map(column -> column.name().equals("arm") || column.name().equals("grade")
                        ? relabelled(column.asFactor(), levels)
                        : column)
                .map(column -> PLAIN.contains(column.name())
                        ? column.named(columns.get(PLAIN.indexOf(column.name())))
                        : column)
                .toList());
    }

    private static Column relabelled(Column factor, List<String> levels) {
        return Column.factor(
                factor.name(),
                levels.subList(0, factor.levels().size()),
                Arrays.stream(factor.codes()).mapToObj(levels::get).toArray(String[]::new));
    }

    private static double[] results(Fit fit, Table data, String factor) throws IOException {
        DoubleStream.Builder numbers = DoubleStream.builder();
        Consumer<Table> tables = table -> table.columnNames().stream()
                .map(table::column)
                .filter(Column::isNumeric)
                .forEach(column -> Arrays.stream(column.numbers()).forEach(numbers));
        Consumer<List<Interval>> intervals =
                list -> Arrays.stream(Fixtures.limits(list)).forEach(numbers);
        Path file = Files.createTempFile("fit", ".json");
        SavedFits.save(fit, file);
        Fit opened = SavedFits.load(file);
        Files.delete(file);
        for (Fit either : List.of(fit, opened)) {
            either.estimates()
                    .forEach(estimate -> numbers.add(estimate.estimate())
                            .add(estimate.standardError().orElse(-1)));
            either.tables().values().forEach(tables);
            intervals.accept(Intervals.wald(either, 0.9));
            tables.accept(Tests.terms(either));
            tables.accept(Predictions.of(either, data.select(0, 50, 100), Averaging.POPULATION, Scale.RESPONSE)
                    .table());
        }
        if (MarginalMeans.factors(fit).contains(factor)) {
            tables.accept(MarginalMeans.of(fit, List.of(factor), Averaging.POPULATION, Scale.RESPONSE)
                    .table(0.9));
        }
        if (Profiles.canProfile(fit) && !fit.method().equals("agq")) {
            intervals.accept(Intervals.profile(fit, 0.9));
        }
        if (!fit.family().equals("cox")) {
            Simulator simulator = Simulator.from(fit);
            Column drawn = simulator.responses(1, 0).get(0);
            Arrays.stream(
                            drawn.isNumeric()
                                    ? drawn.numbers()
                                    : Arrays.stream(drawn.codes())
                                            .asDoubleStream()
                                            .toArray())
                    .forEach(numbers);
            tables.accept(Study.run(
                            simulator,
                            List.of("laplace"),
                            Map.of(),
                            3,
                            1,
                            ReplicateRunner.onThreads(1, (task, share) -> {}))
                    .summary());
            tables.accept(Residuals.quantiles(fit, 1));
        }
        return numbers.build().toArray();
    }
}
