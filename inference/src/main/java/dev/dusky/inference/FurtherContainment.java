package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Predictor;
import dev.dusky.fit.Fit;
import dev.dusky.formula.ModelColumns;
import dev.dusky.formula.Offsets;
import dev.dusky.internal.fits.WholeFit;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where one model's zero inflation and dispersion lie within another's. */
final class FurtherContainment {
    private FurtherContainment() {}

    /**
     * The worst of the predictors' cases.
     *
     * @throws InputException where the larger has coefficients that mean nothing under the smaller (Davies 1977)
     */
    static Containment of(Fit smaller, Fit larger, boolean atFamilysLimit) {
        Containment worst = Containment.INSIDE;
        for (Predictor predictor : List.of(Predictor.ZERO_INFLATION, Predictor.DISPERSION)) {
            Fit inner = WholeFit.parts(smaller).get(predictor);
            Fit outer = WholeFit.parts(larger).get(predictor);
            Containment own;
            if (inner == null && outer == null) {
                continue;
            } else if (predictor == Predictor.ZERO_INFLATION ? inner == null : atFamilysLimit) {
                own = atLimit(predictor, outer);
            } else if (predictor == Predictor.ZERO_INFLATION && outer == null) {
                own = Containment.OUTSIDE;
            } else if (smaller.design().isPresent() && larger.design().isPresent()) {
                own = Containment.of(
                        ModelColumns.of(smaller.design().get(), predictor),
                        ModelColumns.of(larger.design().get(), predictor));
            } else {
                own = inner == null
                        ? ofConstant(Objects.requireNonNull(outer))
                        : outer == null
                                ? isConstant(inner) ? Containment.INSIDE : Containment.OUTSIDE
                                : Containment.of(inner, outer);
            }
            worst = worst.and(own);
        }
        return worst;
    }

    private static Containment atLimit(Predictor predictor, @Nullable Fit outer) {
        if (outer != null && !isConstant(outer)) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "The fits cannot be compared by their likelihoods: the larger's " + predictor.label()
                            + " formula means nothing under the smaller, so the ratio has no known"
                            + " distribution. Test against a formula of ~ 1 first, or compare their AIC.");
        }
        return Containment.ON_BOUNDARY;
    }

    private static Containment ofConstant(Fit outer) {
        return !outer.recipe().fixedNames().contains("(Intercept)")
                        || !Offsets.labels(outer.recipe()).isEmpty()
                ? Containment.OUTSIDE
                : outer.randomEffects().isEmpty() ? Containment.INSIDE : Containment.ON_BOUNDARY;
    }

    private static boolean isConstant(Fit part) {
        return part.fixedEffects().size() == 1 && ofConstant(part) == Containment.INSIDE;
    }
}
