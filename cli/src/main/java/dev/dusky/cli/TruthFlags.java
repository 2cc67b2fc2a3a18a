package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.formula.Formula;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Truth;
import dev.dusky.internal.text.Decimals;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine;

/** The flags that say what to simulate from. */
final class TruthFlags {
    @CommandLine.Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "A parameter's value. Those not set are estimated from the data. May be repeated.")
    private List<String> given = new ArrayList<>();

    /** The analysis is fitted only if some parameter is not set. Notes and warnings go to standard error. */
    Simulator simulator(ModelFlags model, Analysis analysis, Table rows, Console console) {
        Map<String, Double> values = values();
        Optional<String> absent = Formula.parse(model.formula()).responseColumns().stream()
                .limit(1)
                .filter(name -> !values.isEmpty() && !rows.columnNames().contains(name))
                .findFirst();
        Truth truth = absent.isPresent()
                ? Truth.of(new StandIn(analysis, rows, absent.get()).design(values.keySet(), model.weights()), values)
                : console.withProgress(progress -> Truth.of(analysis.progress(progress), rows, values));
        Outcomes.note(truth.notes());
        Outcomes.warn(truth.warnings());
        return truth.simulator();
    }

    private Map<String, Double> values() {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String text : given) {
            int split = text.lastIndexOf('=');
            double value = Decimals.parse(text.substring(split + 1).strip());
            if (split < 1 || Double.isNaN(value)) {
                throw new InputException("--set takes NAME=NUMBER, not '" + text + "'.");
            }
            values.put(text.substring(0, split).strip(), value);
        }
        return values;
    }
}
