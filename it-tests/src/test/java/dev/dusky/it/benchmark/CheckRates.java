package dev.dusky.it.benchmark;

import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Check;
import dev.dusky.inference.Checks;
import java.util.EnumMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints how often each check is flagged on true and wrong models, and what the checks cost at a million rows. */
public final class CheckRates {
    private static final List<Check.Kind> TESTS =
            List.of(Check.Kind.values()).subList(0, Check.Kind.MARGINAL_R_SQUARED.ordinal());

    private CheckRates() {}

    /** The arguments are {@code true}, {@code wrong}, {@code large} or {@code million}, and the number of data sets. */
    public static void main(String[] arguments) {
        int count = Integer.parseInt(arguments[1]);
        List<CheckScenario> sparse =
                Stream.of(0, 3, 11).map(CheckScenario.trueModels()::get).toList();
        switch (arguments[0]) {
            case "true" -> CheckScenario.trueModels().forEach(scenario -> printRates(scenario, count));
            case "wrong" -> CheckScenario.wrongModels().forEach(scenario -> printRates(scenario, count));
            case "large" -> sparse.forEach(scenario -> printRates(scenario.withGroups(6000 / scenario.size()), count));
            default ->
                Stream.of(0, 5)
                        .map(CheckScenario.trueModels()::get)
                        .forEach(scenario -> printTimes(scenario.withGroups(1_000_000 / scenario.size())));
        }
    }

    /** Of a check with several rows the first counts. The last cell is the warning's. */
    private static void printRates(CheckScenario scenario, int count) {
        Map<Check.Kind, IntSummaryStatistics> flags = new EnumMap<>(Check.Kind.class);
        IntSummaryStatistics warnings = new IntSummaryStatistics();
        for (int seed = 1; seed <= count; seed++) {
            Fit fit = scenario.analysis().threads(1).fit(scenario.data(seed));
            warnings.accept(
                    fit.warnings().stream().anyMatch(warning -> warning.code().equals("overdispersion")) ? 1 : 0);
            List<Check> checks = Checks.of(fit, seed).list();
            for (Check.Kind kind : TESTS) {
                IntSummaryStatistics flagged = flags.computeIfAbsent(kind, absent -> new IntSummaryStatistics());
                checks.stream()
                        .filter(check -> check.kind() == kind)
                        .findFirst()
                        .filter(check -> check.result() != Check.Result.NOT_APPLICABLE)
                        .ifPresent(check -> flagged.accept(check.result() == Check.Result.FLAGGED ? 1 : 0));
            }
        }
        System.out.println(Stream.concat(flags.values().stream(), Stream.of(warnings))
                .map(flagged ->
                        flagged.getCount() == 0 ? "" : String.format(Locale.ROOT, "%.1f", 100 * flagged.getAverage()))
                .collect(Collectors.joining(
                        " | ",
                        "| " + scenario.name() + " | " + scenario.groups() + " × " + scenario.size() + " | ",
                        " |")));
    }

    /** Unlike the clock, this hardly depends on what else is running. */
    private static long processorNanos() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
    }

    private static void printTimes(CheckScenario scenario) {
        Table data = scenario.data(1);
        long start = processorNanos();
        Fit fit = scenario.analysis().fit(data);
        long fitted = processorNanos();
        Checks checks = Checks.of(fit);
        System.out.printf(
                Locale.ROOT,
                "%s: fit %.1f s, checks %.1f s of processor time%n",
                scenario.name(),
                (fitted - start) / 1e9,
                (processorNanos() - fitted) / 1e9);
        checks.list().forEach(System.out::println);
    }
}
