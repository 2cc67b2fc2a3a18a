package dev.dusky.internal.fits;

import dev.dusky.design.Predictor;
import dev.dusky.fit.Capability;
import dev.dusky.fit.Fit;
import java.util.Map;

/**
 * A fit with several predictors as its method reported it. Its fixed effects are the further predictors' and then the
 * mean's, and its random terms are all of them. The fit that users get shows the mean's.
 *
 * @param parts each predictor's estimates as a fit of their own, with no data
 */
public record WholeFit(Fit whole, Map<Predictor, Fit> parts) implements Capability {
    /** A fit of one predictor is whole as it is. */
    public static Fit of(Fit fit) {
        return fit.capability(WholeFit.class).map(WholeFit::whole).orElse(fit);
    }

    /** Those beside the mean's, in their order. */
    public static Map<Predictor, Fit> parts(Fit fit) {
        return fit.capability(WholeFit.class).map(WholeFit::parts).orElse(Map.of());
    }
}
