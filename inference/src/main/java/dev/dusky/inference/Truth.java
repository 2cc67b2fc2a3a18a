package dev.dusky.inference;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.formula.Untabulated;
import dev.dusky.internal.DesignNotes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What to simulate from: the parameters that are given, with estimates in place of the others. Immutable. */
public final class Truth {
    private final Simulator simulator;
    private final List<String> notes;
    private final List<Warning> warnings;

    private Truth(Simulator simulator, List<String> notes, List<Warning> warnings) {
        this.simulator = simulator;
        this.notes = List.copyOf(notes);
        this.warnings = warnings;
    }

    /**
     * Fits the data only if a parameter is not given. A covariance between two coefficients does not count: it is
     * estimated if there is a fit, and is otherwise zero. For a study, pass {@link Analysis#firstOf} its methods.
     *
     * @param given by the names of {@link Simulator#parameterNames}
     * @throws InputException if the fit does not converge, or the model cannot be simulated
     */
    public static Truth of(Analysis analysis, Table data, Map<String, Double> given) {
        Design design = analysis.design(data);
        if (Simulator.unset(design, given).isEmpty()) {
            return of(design, given);
        }
        // Before the fit, so that weights that cannot be simulated cost no time.
        Design observations = Untabulated.of(design);
        Fit fit = analysis.fit(data);
        if (!fit.converged()) {
            throw new InputException("The fit to simulate from did not converge. Give its parameters with --set.");
        }
        Map<String, Double> values = new LinkedHashMap<>(Simulator.from(fit).parameters());
        values.putAll(given);
        return new Truth(Simulator.of(observations, values), fit.notes(), fit.warnings());
    }

    /** With every parameter given, as {@link Simulator#of} takes them. */
    public static Truth of(Design design, Map<String, Double> given) {
        return new Truth(Simulator.of(design, given), DesignNotes.of(design), design.warnings());
    }

    public Simulator simulator() {
        return simulator;
    }

    /** Those of the fit, or of the design if there was no need for one. */
    public List<String> notes() {
        return notes;
    }

    /** Those of the fit, or of the design if there was no need for one. */
    public List<Warning> warnings() {
        return warnings;
    }
}
