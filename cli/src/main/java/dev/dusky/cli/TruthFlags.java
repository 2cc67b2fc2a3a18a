package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.formula.Formula;
import dev.dusky.inference.Simulator;
import dev.dusky.internal.Decimals;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine;

/** The flags that say what to simulate from. */
final class TruthFlags {
    @CommandLine.Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "A parameter's value. Those not set are estimated from the data. May be repeated.")
    private List<String> given = new ArrayList<>();

    /** The fitter is used only if some parameter is not set. */
    Simulator simulator(ModelFlags model, Table rows, Function<Table, Fit> fitter) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String text : given) {
            int split = text.lastIndexOf('=');
            double value = Decimals.parse(text.substring(split + 1).strip());
            if (split < 1 || Double.isNaN(value)) {
                throw new InputException("--set takes NAME=NUMBER, not '" + text + "'.");
            }
            values.put(text.substring(0, split).strip(), value);
        }
        Optional<String> absent = Formula.parse(model.formula()).responseColumns().stream()
                .limit(1)
                .filter(name -> !values.isEmpty() && !rows.columnNames().contains(name))
                .findFirst();
        Design design = absent.isEmpty()
                ? model.analysis().design(rows)
                : withStandIn(model.analysis(), rows, absent.get(), values.keySet());
        if (absent.isPresent()
                || Simulator.parameterNames(design).stream()
                        .allMatch(name -> values.containsKey(name) || name.contains(" covariance "))) {
            return Simulator.of(design, values);
        }
        Fit fit = fitter.apply(rows);
        if (!fit.converged()) {
            throw new InputException("The fit to simulate from did not converge. Give its parameters with --set.");
        }
        Outcomes.warn(fit.warnings());
        Map<String, Double> all = new LinkedHashMap<>(Simulator.from(fit).parameters());
        all.putAll(values);
        return Simulator.of(design, all);
    }

    /** A design needs responses, so where there are none it is given the first made-up ones that its family takes. */
    private static Design withStandIn(Analysis analysis, Table rows, String response, Set<String> names) {
        List<String> categories = names.stream()
                .filter(name -> name.contains("|"))
                .flatMap(name -> Stream.of(name.split("\\|")))
                .distinct()
                .toList();
        InputException first = null;
        for (List<String> cells :
                categories.isEmpty() ? List.of(List.of("0", "1"), List.of("0.25", "0.75")) : List.of(categories)) {
            String[] cycle = IntStream.range(0, rows.rowCount())
                    .mapToObj(row -> cells.get(row % cells.size()))
                    .toArray(String[]::new);
            try {
                return analysis.design(Joined.beside(
                        rows,
                        Table.of(
                                categories.isEmpty()
                                        ? Column.parse(response, cycle)
                                        : Column.factor(response, categories, cycle))));
            } catch (InputException refused) {
                first = first == null ? refused : first;
            }
        }
        throw Objects.requireNonNull(first);
    }
}
