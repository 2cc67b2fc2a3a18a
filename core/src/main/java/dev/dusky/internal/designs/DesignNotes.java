package dev.dusky.internal.designs;

import dev.dusky.design.Design;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a reader must be told of a design to understand its parameters, whatever the method. */
public final class DesignNotes {
    private DesignNotes() {}

    public static List<String> of(Design design) {
        List<String> notes = new ArrayList<>();
        CovarianceMeaning.of(design.effectsDistribution()).note().ifPresent(notes::add);
        notes.addAll(design.likelihood().notes());
        if (Frequencies.isTabulated(design)) {
            notes.add(
                    Arrays.stream(Frequencies.of(design)).allMatch(Frequencies::isWhole)
                            ? "The weights are frequencies: " + design.rowCount() + " rows stand for "
                                    + Names.number(Math.rint(Frequencies.total(design))) + " observations."
                            : "The weights multiply each row's log-likelihood, as frequencies do.");
        }
        return notes;
    }
}
