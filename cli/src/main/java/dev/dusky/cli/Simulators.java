package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.data.Table;
import dev.dusky.formula.Formula;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Truth;
import dev.dusky.request.ModelRequest;
import jakarta.inject.Inject;
import java.util.Map;
import java.util.Optional;

/** Makes what simulate and study draw from. */
final class Simulators {
    private final Tasks tasks;

    @Inject
    Simulators(Tasks tasks) {
        this.tasks = tasks;
    }

    /** The analysis is fitted only if some parameter is not set. Notes and warnings go to standard error. */
    Simulator of(ModelRequest model, Analysis analysis, Table rows, Map<String, Double> values) {
        Optional<String> absent = Formula.parse(model.formula()).responseColumns().stream()
                .limit(1)
                .filter(name -> !values.isEmpty() && !rows.columnNames().contains(name))
                .findFirst();
        Truth truth = absent.isPresent()
                ? Truth.of(
                        new StandIn(analysis, rows, absent.get())
                                .design(values.keySet(), model.weights(), model.settings()),
                        values)
                : tasks.withProgress(progress -> Truth.of(analysis.progress(progress), rows, values));
        Outcomes.note(truth.notes());
        Outcomes.warn(truth.warnings());
        return truth.simulator();
    }
}
