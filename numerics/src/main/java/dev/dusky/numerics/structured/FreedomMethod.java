package dev.dusky.numerics.structured;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.mode.FixedPenalty;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.Locale;

/** How the tests of a linear normal model allow for its variances being estimates. */
public enum FreedomMethod {
    /** Satterthwaite's where that applies, and otherwise none. */
    AUTO,
    SATTERTHWAITE,
    KENWARD_ROGER,
    NONE;

    /** The option by which users choose. */
    public static final Option<String> OPTION = Option.choice(
            "df",
            "degrees of freedom, for a Gaussian model or by REML: 'satterthwaite', 'kenward-roger' (both at"
                    + " once) or 'none'",
            "auto",
            "satterthwaite",
            "kenward-roger",
            "none");

    /** The user's choice, if it suits the fit. */
    public static FreedomMethod of(Design design, Settings settings, boolean restricted) {
        String name = settings.get(OPTION);
        FreedomMethod method = valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
        if (method.isAskedFor()
                && !(restricted && method == SATTERTHWAITE)
                && (!PredictorsLikelihood.isLinearNormal(design)
                        || settings.get(FixedPenalty.OPTION).isPresent())) {
            throw new InputException(
                            Code.NOT_APPLICABLE,
                            "The degrees of freedom '" + name
                                    + "' are for Gaussian models with the identity link, normal effects in the"
                                    + " mean alone, and no penalty. For other models the method reml gives"
                                    + " Satterthwaite's.")
                    .withSettings("df");
        }
        if (method == KENWARD_ROGER && !restricted) {
            throw new InputException(
                            Code.NOT_APPLICABLE,
                            "Kenward and Roger's method needs a restricted likelihood. Fit by the method reml.")
                    .withSettings("df", "method");
        }
        return method;
    }

    /** Whether the user has named a way to count them. */
    public boolean isAskedFor() {
        return this == SATTERTHWAITE || this == KENWARD_ROGER;
    }
}
