package dev.dusky.report.content;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Dusky's names for columns and parameters, which are for programs, as people read them. */
public final class Headers {
    private static final Pattern WORD_START = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu}\\p{Ll})");

    /** A table may hold a user's names too, which must stay as they are, so only these are put in words. */
    private static final Set<String> OWN = Set.of(
            "biasError",
            "denominatorDf",
            "droppedRows",
            "effectiveSize",
            "failedReplicates",
            "marginalMean",
            "meanSquaredError",
            "meanStandardError",
            "predictionNote",
            "randomEffects",
            "standardDeviation",
            "standardError");

    private static final Map<String, String> IRREGULAR = Map.of(
            "logLikelihood", "log-likelihood",
            "logLikelihoodError", "log-likelihood error",
            "residualLogLikelihood", "residual log-likelihood",
            "restrictedLogLikelihood", "restricted log-likelihood",
            "monteCarloError", "Monte Carlo error",
            "splitRHat", "split R-hat");

    private Headers() {}

    /** A column's name in words if it is one of Dusky's, and otherwise unchanged. */
    public static String inWords(String name) {
        return OWN.contains(name) || IRREGULAR.containsKey(name) ? ofParameter(name) : name;
    }

    /** The name that a family or method gave one of its own numbers. */
    public static String ofParameter(String name) {
        return name.matches("\\p{Ll}+(\\p{Lu}\\p{Ll}*)+")
                ? IRREGULAR.getOrDefault(
                        name, WORD_START.matcher(name).replaceAll(" ").toLowerCase(Locale.ROOT))
                : name;
    }
}
