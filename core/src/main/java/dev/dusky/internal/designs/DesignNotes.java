package dev.dusky.internal.designs;

import dev.dusky.design.Design;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a reader must be told of a design to understand its parameters, whatever the method. */
public final class DesignNotes {
    /** With fewer draws than this, the data say next to nothing of the distribution that they are drawn from. */
    public static final int FEW_DRAWS = 10;

    private static final String OF_WEIGHTS = "The weights ";

    private DesignNotes() {}

    /** A design with notes of its own. */
    public interface Source {
        List<String> notes();
    }

    public static List<String> of(Design design) {
        List<String> notes = new ArrayList<>(CovarianceMeaning.notes(design.effectsDistribution()));
        notes.addAll(design.likelihood().notes());
        if (design instanceof Source source) {
            notes.addAll(source.notes());
        }
        if (Frequencies.isTabulated(design)) {
            notes.add(
                    Arrays.stream(Frequencies.of(design)).allMatch(Frequencies::isWhole)
                            ? OF_WEIGHTS + "are frequencies: " + design.rowCount() + " rows stand for "
                                    + Names.number(Math.rint(Frequencies.total(design))) + " observations."
                            : OF_WEIGHTS + "multiply each row's log-likelihood, as frequencies do.");
        }
        return notes;
    }

    /** Whether a fit with these notes had frequencies, of which a saved fit keeps no other trace. */
    public static boolean tellOfFrequencies(List<String> notes) {
        return notes.stream().anyMatch(note -> note.startsWith(OF_WEIGHTS));
    }
}
