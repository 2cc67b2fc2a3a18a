package dev.dusky.internal.providers;

import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.internal.fits.FewGroups;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** How Dusky's own methods stand to each other, as the manual's "Which to choose" has it. */
public final class MethodRanking {
    private MethodRanking() {}

    /** Orders methods' names from exact to rough. Nothing is known of a plugin's, so they come last. */
    public static Comparator<String> exactFirst(Design design) {
        List<String> order = ranked("ranking.linear-normal", PredictorsLikelihood.isLinearNormal(design), "ranking");
        return Comparator.comparingInt(method -> order.contains(method) ? order.indexOf(method) : order.size());
    }

    /** The one to report among fits of one model; none if all are rough or unconverged. */
    public static Optional<Fit> recommended(List<Fit> fits) {
        List<String> order =
                fits.stream().flatMap(fit -> fit.design().stream()).anyMatch(PredictorsLikelihood::isLinearNormal)
                        ? ranked("ranking.linear-normal", true, "advised")
                        // The remedy for few groups rests on Laplace's approximation.
                        : ranked(
                                "advised.few-groups",
                                warns(fits, FewGroups.CODE) && !warns(fits, "laplace-inaccurate"),
                                "advised");
        return fits.stream()
                .filter(fit -> fit.converged() && order.contains(fit.method()))
                .min(Comparator.comparingInt(fit -> order.indexOf(fit.method())));
    }

    private static List<String> ranked(String special, boolean applies, String usual) {
        return Stream.concat(
                        applies ? BuiltInMethods.list(special).stream() : Stream.empty(),
                        BuiltInMethods.list(usual).stream())
                .toList();
    }

    private static boolean warns(List<Fit> fits, String code) {
        return fits.stream()
                .flatMap(fit -> fit.warnings().stream())
                .anyMatch(warning -> warning.code().equals(code));
    }
}
