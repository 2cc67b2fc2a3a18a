package dev.dusky.inference;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.Warning;
import dev.dusky.formula.Untabulated;
import dev.dusky.internal.designs.DesignNotes;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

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
        Map<ParameterKey, Double> set = Generator.resolve(design, given);
        if (Generator.unset(design, set.keySet()).isEmpty()) {
            return of(design, given);
        }
        // Before the fit, so that weights that cannot be simulated cost no time.
        Untabulated.of(design);
        Fit fit = analysis.fit(data);
        if (!fit.converged()) {
            throw new InputException(
                            Code.NOT_APPLICABLE,
                            "The fit to simulate from did not converge. Set its parameters yourself.")
                    .withSettings("set");
        }
        return new Truth(
                new Simulator(Generator.from(fit).with(set)),
                withAmbiguities(fit.notes(), design, given),
                fit.warnings());
    }

    /** With every parameter given, as {@link Simulator#of} takes them. */
    public static Truth of(Design design, Map<String, Double> given) {
        return new Truth(
                Simulator.of(design, given), withAmbiguities(DesignNotes.of(design), design, given), design.warnings());
    }

    /** Adds a note for each given name that two parameters could go by. */
    private static List<String> withAmbiguities(List<String> notes, Design design, Map<String, Double> given) {
        return Stream.concat(
                        notes.stream(),
                        Generator.parameters(design).stream()
                                .filter(name ->
                                        name.group().isEmpty() && !name.name().equals(name.label()))
                                .filter(name -> given.containsKey(name.label()) && !given.containsKey(name.name()))
                                .map(name -> "Two parameters could be called " + name.label()
                                        + ". The value was given to the first, which is a fixed effect; "
                                        + "the other is named "
                                        + name.name() + "."))
                .toList();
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
