package dev.dusky.cli;

import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.PredictionType;
import dev.dusky.inference.Scale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags that say which mean is wanted. */
final class MeanFlags {
    @CommandLine.Option(
            names = "--averaging",
            paramLabel = "conditional|zero|population",
            description = "Each row's own groups, effects of zero, or the average over the effects.")
    private @Nullable Averaging averaging;

    @CommandLine.Option(
            names = "--scale",
            paramLabel = "response|link",
            description = "The scale of the result; response by default.")
    private Scale scale = Scale.RESPONSE;

    @CommandLine.Option(
            names = "--type",
            paramLabel = "mean|conditional|zero|dispersion",
            description = "With several predictors: the overall mean (the default), the mean without structural"
                    + " zeros, their probability, or the dispersion.")
    private PredictionType type = PredictionType.MEAN;

    /** A marginal fit knows only the population average. */
    Averaging averaging(Fit fit, Averaging usual) {
        return Objects.requireNonNullElse(
                averaging, fit.scale() == EffectScale.CONDITIONAL_LINK ? usual : Averaging.POPULATION);
    }

    PredictionType type() {
        return type;
    }

    Scale scale() {
        return scale;
    }
}
